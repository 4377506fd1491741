/* cmocka, and an assertion for calls that must succeed. */
#ifndef TEST_ABI_EXPECT_H
#define TEST_ABI_EXPECT_H

#include <pdstar/pdstar.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#define ASSERT_OK(call) assert_int_equal(call, PDSTAR_OK)
#define LENGTH(array) (sizeof(array) / sizeof *(array))

#endif
