/* The tokens of JSON. No token spans lines, so errors keep their position. */
#ifndef PDS_JSON_H
#define PDS_JSON_H

#include "formats/text.h"

/* Moves to the next token, and gives its first letter; 0 at the end of the text. */
char pds_json_peek(pds_reader *reader);

/* Takes the next token if it is this letter. */
bool pds_json_accept(pds_reader *reader, char letter);

/* Fails at the next token, saying what should have come. */
pdstar_status pds_json_unexpected(pds_reader *reader, const char *expected);

/* Takes a string, and writes it with a NUL. `length` is its whole length, even if that did not fit. */
pdstar_status pds_json_string(pds_reader *reader, char *buffer, size_t capacity, size_t *length);

/* Takes a member's name in the same way, and the colon. */
pdstar_status pds_json_key(pds_reader *reader, char *buffer, size_t capacity, size_t *length);

/* Takes a number. A fraction of zeros is left out of `number`, so that 4.0 reads as 4. */
pdstar_status pds_json_number(pds_reader *reader, pds_span *number);

/* Checks and passes over the value of a member of the outermost object. */
pdstar_status pds_json_skip_value(pds_reader *reader);

#endif
