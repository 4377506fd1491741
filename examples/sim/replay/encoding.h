/* Members of the JSON object inside the page. data.js reads them. */
#ifndef SIM_ENCODING_H
#define SIM_ENCODING_H

#include <stdint.h>
#include <stdio.h>

/* Writes a string that stays text inside a script element, whatever it holds. */
void put_json_string(FILE *file, const char *text);

/* A list of whole numbers as one string of base64's letters. A letter holds five bits of a number, lowest
 * first, and in its sixth bit whether more follow. */
void begin_numbers(FILE *file, const char *name);
void put_number(FILE *file, uint64_t number);
void end_numbers(FILE *file);

/* Makes small differences small numbers: 0, -1, 1, -2 become 0, 1, 2, 3. */
static inline uint64_t fold_sign(int64_t number)
{
    return number < 0 ? (uint64_t)-number * 2 - 1 : (uint64_t)number * 2;
}

#endif
