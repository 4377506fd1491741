/* Lines, words and numbers. */
#include "formats/text.h"

static void trim(pds_span *span)
{
    pds_skip_spaces(span);
    while (span->end > span->begin && pds_is_space(span->end[-1]))
        span->end--;
}

bool pds_next_line(pds_reader *reader)
{
    const char *at = reader->unread.begin, *end = reader->unread.end;
    for (uint32_t line = reader->line + 1; at < end; line++) {
        const char *line_begin = at;
        while (at < end && *at != '\n' && *at != '\r')
            at++;
        pds_span words = {line_begin, at};
        if (at < end && *at++ == '\r' && at < end && *at == '\n')
            at++;
        trim(&words);
        if (words.begin < words.end) {
            reader->unread.begin = at;
            reader->rest = words;
            reader->line_begin = line_begin;
            reader->line = line;
            return true;
        }
    }
    /* The last line that had words stays the line of any error. */
    reader->unread.begin = end;
    reader->rest.begin = reader->rest.end;
    return false;
}

bool pds_next_statement(pds_reader *reader)
{
    while (pds_next_line(reader))
        if (*reader->rest.begin != '#')
            return true;
    return false;
}

pds_span pds_take_word(pds_reader *reader)
{
    pds_span word = {reader->rest.begin, reader->rest.begin};
    while (word.end < reader->rest.end && !pds_is_space(*word.end))
        word.end++;
    reader->rest.begin = word.end;
    pds_skip_spaces(&reader->rest);
    return word;
}

pds_span pds_take_last_word(pds_reader *reader)
{
    pds_span word = {reader->rest.end, reader->rest.end};
    while (word.begin > reader->rest.begin && !pds_is_space(word.begin[-1]))
        word.begin--;
    reader->rest.end = word.begin;
    trim(&reader->rest);
    return word;
}

bool pds_at_line_end(const pds_reader *reader)
{
    return reader->rest.begin == reader->rest.end || *reader->rest.begin == '#';
}

pdstar_status pds_expect_line_end(pds_reader *reader)
{
    if (pds_at_line_end(reader))
        return PDSTAR_OK;
    return PDS_BAD_TEXT(reader, reader->rest.begin, "expected the end of the line, found %s",
                        pds_quote(reader->rest).text);
}

bool pds_word_is(pds_span word, const char *keyword)
{
    for (const char *at = word.begin; at < word.end; at++, keyword++)
        if (!*keyword || (*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at) != *keyword)
            return false;
    return !*keyword;
}

pdstar_status pds_number(const pds_reader *reader, pds_span word, const char *name, int64_t least,
                         int64_t most, int64_t *number)
{
    const int64_t beyond_any_range = INT64_C(1) << 56;
    bool negative = word.begin < word.end && *word.begin == '-';
    const char *digits = word.begin + negative, *at = digits;
    int64_t value = 0;
    for (; at < word.end && pds_is_digit(*at); at++)
        if (value < beyond_any_range)
            value = value * 10 + (*at - '0');
    if (at == digits || at < word.end)
        return PDS_BAD_TEXT(reader, word.begin, "expected a whole number for %s, found %s", name,
                            pds_quote(word).text);
    *number = negative ? -value : value;
    if (*number < least || *number > most)
        return PDS_BAD_TEXT(reader, word.begin, "%s must be from %d to %llu, not %s", name, (int)least,
                            (unsigned long long)most, pds_quote(word).text);
    return PDSTAR_OK;
}

pdstar_status pds_take_number(pds_reader *reader, const char *name, uint32_t least, uint32_t most,
                              uint32_t *number)
{
    int64_t value;
    PDS_TRY(pds_number(reader, pds_take_word(reader), name, least, most, &value));
    *number = (uint32_t)value;
    return PDSTAR_OK;
}

pdstar_status pds_expect_version(pds_reader *reader)
{
    pds_span word = pds_take_word(reader);
    if (!pds_word_is(word, "1") && !pds_word_is(word, "1.0") && !pds_word_is(word, "1,0"))
        return PDS_BAD_TEXT(reader, word.begin, "expected version 1, found %s", pds_quote(word).text);
    return pds_expect_line_end(reader);
}

pds_quoted pds_quote(pds_span word)
{
    if (word.begin == word.end)
        return (pds_quoted){"nothing"};
    pds_quoted quoted = {"'"};
    char *out = quoted.text + 1;
    const char *last = quoted.text + sizeof quoted.text - sizeof "...'";
    for (; word.begin < word.end && out < last; word.begin++)
        *out++ = (char)(*word.begin >= ' ' && *word.begin <= '~' ? *word.begin : '?');
    for (const char *ending = word.begin < word.end ? "...'" : "'"; *ending; ending++)
        *out++ = *ending;
    return quoted;
}

void pds_locate(const pds_reader *reader, const char *at, pdstar_error *error)
{
    if (!error)
        return;
    error->line = reader->line ? reader->line : 1;
    if (!at)
        return;
    /* A column counts characters, so it leaves out the further bytes of UTF-8. */
    error->column = 1;
    for (const char *before = reader->line_begin; before < at; before++)
        error->column += ((uint8_t)*before & 0xc0) != 0x80;
}
