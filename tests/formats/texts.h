/* Texts to parse, and what to expect of them. */
#ifndef TEST_TEXTS_H
#define TEST_TEXTS_H

#include <pdstar/pdstar.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* A text that must be refused, where, and with which words. */
typedef struct refusal {
    const char *text;
    uint32_t line, column;
    const char *words;
} refusal;

typedef pdstar_status text_parser(const pdstar_text *text, pdstar_error *error);

pdstar_text text_of(const char *letters);
void expect_refusal(text_parser *parse, pdstar_status status, refusal expected);
void expect_parse_errors(text_parser *parse, const refusal *table, size_t count);

/* The caller destroys it. */
pdstar_world *world_of(const char *letters);

/* Parses a world, and destroys it. */
pdstar_status parse_floor(const pdstar_text *text, pdstar_error *error);

/* A group's set-up and tear-down for these two worlds. Node 6, at (1,1) on the 5 x 3 grid, is blocked, and so
 * is node 3 of the roadmap's four. */
extern pdstar_world *grid, *roadmap;
int make_worlds(void **state);
int destroy_worlds(void **state);

/* A text built piece by piece. */
typedef struct long_text {
    char letters[16384];
    size_t length;
} long_text;

void append(long_text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
