#include "testing.h"

#include "base/error.h"

#include <limits.h>

TEST(a_message_is_formatted_like_printf)
{
    pdstar_error error = {.line = 7};
    pds_describe(&error, PDSTAR_LIMIT, "%s %.*s %c %d %d %u %llu 5%%", "a", 2, "bcd", 'e', INT_MIN, 0,
                 UINT_MAX, ULLONG_MAX);
    assert_string_equal(error.message, "a bc e -2147483648 0 4294967295 18446744073709551615 5%");
    EXPECT(error.status == PDSTAR_LIMIT && error.line == 0);
}

TEST(a_message_is_one_line_that_fits)
{
    char text[1000] = "one\ntwo\x7f";
    memset(text + 8, 'x', sizeof text - 9);
    pdstar_error error;
    pds_describe(&error, PDSTAR_LIMIT, "%s%u", text, 1U);
    EXPECT_EQUAL(strlen(error.message), sizeof error.message - 1);
    EXPECT(strncmp(error.message, "one?two?x", 9) == 0);
}

TEST(each_status_has_its_own_text)
{
    for (pdstar_status status = PDSTAR_OK; status <= PDSTAR_SEARCH_FAILED; status++)
        for (pdstar_status other = -1; other < status; other++)
            assert_string_not_equal(pdstar_status_text(status), pdstar_status_text(other));
    assert_string_equal(pdstar_status_text(INT32_MAX), "unknown status");
    assert_string_equal(pdstar_status_text(INT32_MIN), "unknown status");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_is_formatted_like_printf),
        cmocka_unit_test(a_message_is_one_line_that_fits),
        cmocka_unit_test(each_status_has_its_own_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
