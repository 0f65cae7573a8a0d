#include "base/status.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char latest_message[STATUS_MESSAGE_SIZE];

static bool continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* A message starts with the place and ends with the cause, so a long one loses its middle. */
static void shorten(char *text) {
    static const char GAP[] = " ... ";
    const size_t kept = (STATUS_MESSAGE_SIZE - sizeof GAP) / 2;
    char *cut = text + kept;
    const char *tail = text + strlen(text) - kept;
    while (cut > text && continues_character(*cut))
        cut--;
    while (continues_character(*tail))
        tail++;
    memmove(cut + strlen(GAP), tail, strlen(tail) + 1);
    memcpy(cut, GAP, sizeof GAP - 1);
}

void status_format(const char *format, ...) {
    char text[8 * STATUS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (strlen(text) >= STATUS_MESSAGE_SIZE)
        shorten(text);
    memcpy(latest_message, text, strlen(text) + 1);
}

const char *pwg_version(void) {
    return PWG_VERSION;
}

const char *pwg_error_message(void) {
    return latest_message;
}

pwg_status pwg_error_set(pwg_status status, const char *message) {
    return PWG_FAIL(status, "%s", message ? message : "the callback failed");
}
