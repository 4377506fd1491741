#include "base/error.h"

#include <limits.h>
#include <stdarg.h>

typedef struct writer {
    char *next, *end;
} writer;

static void put_char(writer *out, char letter)
{
    /* A message is one line, whatever input it quotes. */
    if ((unsigned char)letter < ' ' || letter == 0x7f)
        letter = '?';
    if (out->next < out->end)
        *out->next++ = letter;
}

static void put_text(writer *out, const char *text, int most)
{
    for (int i = 0; i < most && text[i]; i++)
        put_char(out, text[i]);
}

static void put_unsigned(writer *out, unsigned long long number)
{
    char digits[20];
    int count = 0;
    do {
        digits[count++] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    while (count)
        put_char(out, digits[--count]);
}

static void put_signed(writer *out, long long number)
{
    if (number < 0)
        put_char(out, '-');
    put_unsigned(out, (unsigned long long)(number < 0 ? -number : number));
}

void pds_describe(pdstar_error *error, pdstar_status status, const char *format, ...)
{
    if (!error)
        return;
    *error = (pdstar_error){.status = status};
    writer out = {error->message, error->message + sizeof error->message - 1};
    va_list values;
    va_start(values, format);
    for (const char *at = format; *at; at++) {
        if (*at != '%' || *++at == '%') {
            put_char(&out, *at);
        } else if (*at == 's') {
            put_text(&out, va_arg(values, const char *), INT_MAX);
        } else if (*at == '.') {
            int most = va_arg(values, int);
            put_text(&out, va_arg(values, const char *), most);
            at += 2;
        } else if (*at == 'c') {
            put_char(&out, (char)va_arg(values, int));
        } else if (*at == 'd') {
            put_signed(&out, va_arg(values, int));
        } else if (*at == 'u') {
            put_unsigned(&out, va_arg(values, unsigned));
        } else {
            put_unsigned(&out, va_arg(values, unsigned long long));
            at += 2;
        }
    }
    va_end(values);
}

const char *pdstar_status_text(pdstar_status status)
{
    static const char texts[][24] = {
        [PDSTAR_OK] = "ok",
        [PDSTAR_INVALID_ARGUMENT] = "invalid argument",
        [PDSTAR_OUT_OF_MEMORY] = "out of memory",
        [PDSTAR_UNKNOWN_ROBOT] = "unknown robot",
        [PDSTAR_CONFLICT] = "robots in conflict",
        [PDSTAR_WRONG_STATE] = "not possible now",
        [PDSTAR_LIMIT] = "limit exceeded",
        [PDSTAR_PARSE_ERROR] = "parse error",
        [PDSTAR_UNSUPPORTED] = "not supported",
        [PDSTAR_SEARCH_FAILED] = "search failed",
    };
    return (uint32_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}

const char *pdstar_version(void)
{
    return PDS_VERSION;
}
