/* The assertions that layout.c is made of. */
#ifndef TEST_LAYOUT_H
#define TEST_LAYOUT_H

#include <pdstar/pdstar.h>

#include <stddef.h>

#define BY_POINTER_SIZE(narrow, wide) \
    ((size_t)(sizeof(void *) == 4) * (narrow) + (size_t)(sizeof(void *) == 8) * (wide))

#define CONSTANT(name, value) _Static_assert((name) == (value), #name " has changed")
#define SIZE(type, narrow, wide) \
    _Static_assert(sizeof(type) == BY_POINTER_SIZE(narrow, wide), #type " has changed size, or has padding")
#define OFFSET(type, field, narrow, wide) \
    _Static_assert(offsetof(type, field) == BY_POINTER_SIZE(narrow, wide), #type "." #field " has moved")

#endif
