#include "formats/json_values.h"

#include <string.h>

enum {
    KEY_BYTES = 48,
    NUMBER_BYTES = 128, /* of a number in a string */
    DECIMAL_PLACES = 6
};

static pdstar_status unexpected_in(pds_reader *reader, const char *expected, const char *name)
{
    return PDS_BAD_VALUE(reader, "expected %s for %s, found %s", expected, name,
                         pds_quote(reader->rest).text);
}

static pdstar_status find_member(pds_reader *reader, pds_json_member *members, size_t count)
{
    char key[KEY_BYTES];
    size_t length;
    PDS_TRY(pds_json_key(reader, key, sizeof key, &length));
    bool is_null = pds_json_peek(reader) == 'n';
    for (pds_json_member *member = members; member < members + count && !is_null; member++) {
        if (strcmp(key, member->name) != 0 || length != strlen(key))
            continue;
        if (member->is_given)
            return PDS_BAD_VALUE(reader, "%s is given twice", key);
        member->is_given = true;
        member->value = *reader;
    }
    return pds_json_skip_value(reader);
}

pdstar_status pds_json_object(pds_reader *reader, const char *what, pds_json_member *members, size_t count)
{
    pds_json_peek(reader);
    for (size_t i = 0; i < count; i++)
        members[i] = (pds_json_member){.name = members[i].name, .value = *reader};
    if (!pds_json_accept(reader, '{'))
        return unexpected_in(reader, "an object", what);
    if (pds_json_accept(reader, '}'))
        return PDSTAR_OK;
    do
        PDS_TRY(find_member(reader, members, count));
    while (pds_json_accept(reader, ','));
    return pds_json_accept(reader, '}') ? PDSTAR_OK : pds_json_unexpected(reader, "',' or '}'");
}

pdstar_status pds_json_require(const pds_json_member *member, const char *what)
{
    return member->is_given ? PDSTAR_OK : PDS_BAD_VALUE(&member->value, "%s has no %s", what, member->name);
}

pdstar_status pds_json_expect_end(pds_reader *reader)
{
    pds_json_peek(reader);
    return pds_length(reader->rest) ? pds_json_unexpected(reader, "the end of the text") : PDSTAR_OK;
}

pdstar_status pds_json_open_list(pds_json_member *list)
{
    if (list->is_given && !pds_json_accept(&list->value, '['))
        return unexpected_in(&list->value, "a list", list->name);
    return PDSTAR_OK;
}

bool pds_json_next_item(pds_json_member *list)
{
    if (!list->is_given)
        return false;
    /* The list was checked with its object, so its commas are where they belong. */
    pds_json_accept(&list->value, ',');
    pds_json_peek(&list->value);
    return !pds_json_accept(&list->value, ']');
}

/* A number stops growing once it is beyond any range. */
static int64_t append_digit(int64_t number, char digit)
{
    return number < INT64_C(1) << 56 ? number * 10 + (digit - '0') : number;
}

static int take_sign(pds_span *text)
{
    if (!pds_length(*text) || (*text->begin != '-' && *text->begin != '+'))
        return 1;
    return *text->begin++ == '-' ? -1 : 1;
}

static pds_span take_digits(pds_span *text)
{
    const char *first = text->begin;
    while (text->begin < text->end && pds_is_digit(*text->begin))
        text->begin++;
    return (pds_span){first, text->begin};
}

/* All that follows the digits: nothing, or an exponent. */
static bool read_exponent(pds_span text, int64_t *exponent)
{
    *exponent = 0;
    if (!pds_length(text))
        return true;
    if ((*text.begin++ | 0x20) != 'e')
        return false;
    int sign = take_sign(&text);
    pds_span digits = take_digits(&text);
    for (const char *at = digits.begin; at < digits.end; at++)
        *exponent = append_digit(*exponent, *at);
    *exponent *= sign;
    return pds_length(digits) && !pds_length(text);
}

static bool read_millionths(pds_span text, int64_t *value)
{
    const int64_t most_digits = 19;
    int sign = take_sign(&text);
    pds_span whole = take_digits(&text);
    if (pds_length(text) && *text.begin == '.')
        text.begin++;
    pds_span fraction = take_digits(&text);
    int64_t exponent;
    if (pds_length(whole) + pds_length(fraction) == 0 || !read_exponent(text, &exponent))
        return false;
    int64_t wanted = (int64_t)pds_length(whole) + exponent + DECIMAL_PLACES;
    *value = 0;
    for (const char *at = whole.begin; at < fraction.end && wanted > 0; at++) {
        if (*at != '.') {
            *value = append_digit(*value, *at);
            wanted--;
        }
    }
    for (int64_t zeros = 0; zeros < wanted && zeros < most_digits; zeros++)
        *value = append_digit(*value, '0');
    *value *= sign;
    return true;
}

pdstar_status pds_json_millionths(pds_reader *reader, const char *name, pds_json_range range, int64_t *value)
{
    char first = pds_json_peek(reader), letters[NUMBER_BYTES];
    pds_reader start = *reader;
    pds_span text = {letters, letters};
    if (first == '"') {
        size_t length;
        PDS_TRY(pds_json_string(reader, letters, sizeof letters, &length));
        text.end += length < sizeof letters ? length : 0;
    } else if (first == '-' || pds_is_digit(first)) {
        PDS_TRY(pds_json_number(reader, &text));
    }
    if (!read_millionths(text, value))
        return unexpected_in(&start, "a number", name);
    if (*value < range.least || *value > range.most)
        return PDS_BAD_VALUE(&start, "%s must be %s, not %s", name, range.words, pds_quote(text).text);
    return PDSTAR_OK;
}
