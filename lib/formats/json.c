#include "formats/json.h"

#include <string.h>

char pds_json_peek(pds_reader *reader)
{
    pds_skip_spaces(&reader->rest);
    if (reader->rest.begin == reader->rest.end && !pds_next_line(reader))
        return 0;
    return *reader->rest.begin;
}

static bool accept_letter(pds_span *span, char letter)
{
    bool found = span->begin < span->end && *span->begin == letter;
    span->begin += found;
    return found;
}

bool pds_json_accept(pds_reader *reader, char letter)
{
    pds_json_peek(reader);
    return accept_letter(&reader->rest, letter);
}

pdstar_status pds_json_unexpected(pds_reader *reader, const char *expected)
{
    pds_json_peek(reader);
    return PDS_BAD_TEXT(reader, reader->rest.begin, "expected %s, found %s", expected,
                        pds_quote(reader->rest).text);
}

/* Takes the "uXXXX" of an escape. */
static bool take_unit(pds_span *span, uint32_t *unit)
{
    if (!accept_letter(span, 'u') || pds_length(*span) < 4)
        return false;
    *unit = 0;
    for (int i = 0; i < 4; i++) {
        char letter = *span->begin++;
        int lower = letter | 0x20;
        if (!pds_is_digit(letter) && (lower < 'a' || lower > 'f'))
            return false;
        *unit = *unit << 4 | (uint32_t)(pds_is_digit(letter) ? letter - '0' : lower - 'a' + 10);
    }
    return true;
}

/* Takes what follows a backslash. */
static bool take_escape(pds_span *span, uint32_t *code)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    for (size_t i = 0; letters[i]; i++) {
        if (accept_letter(span, letters[i])) {
            *code = (uint8_t)meanings[i];
            return true;
        }
    }
    if (!take_unit(span, code))
        return false;
    pds_span ahead = *span;
    uint32_t low;
    if (accept_letter(&ahead, '\\') && take_unit(&ahead, &low) && pds_join_surrogates(*code, low)) {
        *code = pds_join_surrogates(*code, low);
        *span = ahead;
    }
    return true;
}

pdstar_status pds_json_string(pds_reader *reader, char *buffer, size_t capacity, size_t *length)
{
    if (!pds_json_accept(reader, '"'))
        return pds_json_unexpected(reader, "a string in double quotes");
    pds_span *rest = &reader->rest;
    const char *opening = rest->begin - 1;
    *length = 0;
    while (!accept_letter(rest, '"')) {
        if (rest->begin == rest->end)
            return PDS_BAD_TEXT(reader, opening, "the string does not end on its line");
        const char *at = rest->begin++;
        char bytes[4] = {*at}, *bytes_end = bytes + 1;
        if (*at == '\\') {
            uint32_t code;
            if (!take_escape(rest, &code))
                return PDS_BAD_TEXT(reader, at, "not a JSON escape; write a backslash as \\\\");
            bytes_end = pds_put_utf8(bytes, code);
        }
        for (const char *byte = bytes; byte < bytes_end; byte++, ++*length)
            if (*length < capacity)
                buffer[*length] = *byte;
    }
    buffer[*length < capacity ? *length : capacity - 1] = '\0';
    return PDSTAR_OK;
}

pdstar_status pds_json_key(pds_reader *reader, char *buffer, size_t capacity, size_t *length)
{
    PDS_TRY(pds_json_string(reader, buffer, capacity, length));
    return pds_json_accept(reader, ':') ? PDSTAR_OK : pds_json_unexpected(reader, "':'");
}

static bool take_digits(pds_span *span)
{
    const char *first = span->begin;
    while (span->begin < span->end && pds_is_digit(*span->begin))
        span->begin++;
    return span->begin > first;
}

pdstar_status pds_json_number(pds_reader *reader, pds_span *number)
{
    pds_json_peek(reader);
    pds_span ahead = reader->rest;
    accept_letter(&ahead, '-');
    bool valid = take_digits(&ahead);
    const char *whole_end = ahead.begin, *zeros_end = whole_end;
    if (accept_letter(&ahead, '.')) {
        for (zeros_end = ahead.begin; zeros_end < ahead.end && *zeros_end == '0';)
            zeros_end++;
        valid = take_digits(&ahead) && valid;
    }
    if (accept_letter(&ahead, 'e') || accept_letter(&ahead, 'E')) {
        if (!accept_letter(&ahead, '+'))
            accept_letter(&ahead, '-');
        valid = take_digits(&ahead) && valid;
    }
    if (!valid)
        return pds_json_unexpected(reader, "a number");
    *number = (pds_span){reader->rest.begin, ahead.begin == zeros_end ? whole_end : ahead.begin};
    reader->rest = ahead;
    return PDSTAR_OK;
}

static pdstar_status skip_scalar(pds_reader *reader)
{
    static const char literals[][6] = {"true", "false", "null"};
    char first = pds_json_peek(reader), ignored[1];
    size_t length;
    pds_span number;
    if (first == '"')
        return pds_json_string(reader, ignored, sizeof ignored, &length);
    if (first == '-' || pds_is_digit(first))
        return pds_json_number(reader, &number);
    for (size_t i = 0; i < sizeof literals / sizeof *literals; i++) {
        length = strlen(literals[i]);
        if (pds_length(reader->rest) >= length && !memcmp(reader->rest.begin, literals[i], length)) {
            reader->rest.begin += length;
            return PDSTAR_OK;
        }
    }
    return pds_json_unexpected(reader, "a JSON value");
}

/* The objects and arrays that are open, kept by hand so that no text can deepen the call stack. */
typedef struct nesting {
    char closers[PDSTAR_MAX_JSON_DEPTH - 1];
    uint32_t depth;
} nesting;

/* After a value: takes the brackets that close there, up to the comma before the next value. */
static pdstar_status close_values(pds_reader *reader, nesting *open)
{
    while (open->depth && !pds_json_accept(reader, ',')) {
        char closer = open->closers[--open->depth];
        if (!pds_json_accept(reader, closer))
            return pds_json_unexpected(reader, closer == '}' ? "',' or '}'" : "',' or ']'");
    }
    return PDSTAR_OK;
}

/* Takes a scalar, an empty object or array, or the opening of one that has members. */
static pdstar_status skip_next(pds_reader *reader, nesting *open)
{
    char first = pds_json_peek(reader), closer = first == '{' ? '}' : ']';
    if (first != '{' && first != '[') {
        PDS_TRY(skip_scalar(reader));
        return close_values(reader, open);
    }
    if (open->depth == sizeof open->closers)
        return PDS_FAIL_AT(reader, reader->rest.begin, PDSTAR_LIMIT, "the JSON is nested more than %d deep",
                           PDSTAR_MAX_JSON_DEPTH);
    reader->rest.begin++;
    if (pds_json_accept(reader, closer))
        return close_values(reader, open);
    open->closers[open->depth++] = closer;
    return PDSTAR_OK;
}

pdstar_status pds_json_skip_value(pds_reader *reader)
{
    nesting open = {.depth = 0};
    do {
        char ignored[1];
        size_t length;
        if (open.depth && open.closers[open.depth - 1] == '}')
            PDS_TRY(pds_json_key(reader, ignored, sizeof ignored, &length));
        PDS_TRY(skip_next(reader, &open));
    } while (open.depth);
    return PDSTAR_OK;
}
