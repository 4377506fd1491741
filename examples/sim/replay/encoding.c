#include "encoding.h"

#include <string.h>

void put_json_string(FILE *file, const char *text)
{
    putc('"', file);
    for (const unsigned char *letter = (const unsigned char *)text; *letter; letter++) {
        if (*letter < ' ' || strchr("\"\\<>&", *letter))
            fprintf(file, "\\u%04x", *letter);
        else
            putc(*letter, file);
    }
    putc('"', file);
}

void begin_numbers(FILE *file, const char *name)
{
    fprintf(file, ",\n\"%s\":\"", name);
}

void put_number(FILE *file, uint64_t number)
{
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (; number >= 32; number /= 32)
        putc_unlocked(letters[32 + number % 32], file);
    putc_unlocked(letters[number], file);
}

void end_numbers(FILE *file)
{
    putc('"', file);
}
