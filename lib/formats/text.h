/* The one file that reads input: it decodes a text, and hands out its lines, words and numbers. */
#ifndef PDS_TEXT_H
#define PDS_TEXT_H

#include "base/error.h"

#include <pdstar/formats.h>

#include <stdbool.h>
#include <stddef.h>

typedef struct pds_span {
    const char *begin, *end;
} pds_span;

/* A copy of a reader reads on from the same position. */
typedef struct pds_reader {
    pds_span unread; /* the lines after this one */
    pds_span rest;   /* what is left of this line, without spaces at either end */
    const char *line_begin;
    uint32_t line;
    char *decoded; /* the UTF-8 copy of a UTF-16 text */
    pdstar_allocator allocator;
    pdstar_error *error;
} pds_reader;

/* A reader that was opened must be closed. Only UTF-16 needs memory. */
pdstar_status pds_reader_open(pds_reader *reader, const pdstar_text *text, pdstar_error *error);
void pds_reader_close(pds_reader *reader);

/* Writes a character as UTF-8, and returns the end of its one to four bytes. */
char *pds_put_utf8(char *out, uint32_t code);

/* The character of a UTF-16 surrogate pair, or 0 if the two units are not one. */
uint32_t pds_join_surrogates(uint32_t high, uint32_t low);

/* Moves to the next line that is not blank. */
bool pds_next_line(pds_reader *reader);

/* The same, but also passes over lines that start with '#'. */
bool pds_next_statement(pds_reader *reader);

/* Takes the first, or the last, word off this line. It is empty if there is none. */
pds_span pds_take_word(pds_reader *reader);
pds_span pds_take_last_word(pds_reader *reader);

/* Whether nothing but a '#' comment is left of this line. */
bool pds_at_line_end(const pds_reader *reader);
pdstar_status pds_expect_line_end(pds_reader *reader);

/* Compares with a lower-case keyword, whatever the case of the word. */
bool pds_word_is(pds_span word, const char *keyword);

/* Reads a whole number in a range. `name` is for the message. */
pdstar_status pds_number(const pds_reader *reader, pds_span word, const char *name, int64_t least,
                         int64_t most, int64_t *number);

/* Takes the next word as such a number. */
pdstar_status pds_take_number(pds_reader *reader, const char *name, uint32_t least, uint32_t most,
                              uint32_t *number);

/* Checks the word after a format's keyword: 1 is the only version of any of them. */
pdstar_status pds_expect_version(pds_reader *reader);

/* The start of a word in printable ASCII, for a message. */
typedef struct pds_quoted {
    char text[48];
} pds_quoted;
pds_quoted pds_quote(pds_span word);

/* Puts this line, and the column of `at` unless that is NULL, into an error that was just described. */
void pds_locate(const pds_reader *reader, const char *at, pdstar_error *error);

#define PDS_FAIL_AT(reader, at, status, ...)                                                      \
    (pds_describe((reader)->error, status, __VA_ARGS__), pds_locate(reader, at, (reader)->error), \
     (pdstar_status)(status))
#define PDS_BAD_TEXT(reader, at, ...) PDS_FAIL_AT(reader, at, PDSTAR_PARSE_ERROR, __VA_ARGS__)

static inline bool pds_is_space(char letter)
{
    return letter == ' ' || letter == '\t';
}

static inline bool pds_is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static inline size_t pds_length(pds_span span)
{
    return (size_t)(span.end - span.begin);
}

static inline void pds_skip_spaces(pds_span *span)
{
    while (span->begin < span->end && pds_is_space(*span->begin))
        span->begin++;
}

#endif
