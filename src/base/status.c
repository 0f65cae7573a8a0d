#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char latest_message[STATUS_MESSAGE_SIZE];

void status_format(const char *format, ...) {
    char text[STATUS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(latest_message, text, strlen(text) + 1);
}

const char *pwg_error_message(void) {
    return latest_message;
}

pwg_status pwg_error_set(pwg_status status, const char *message) {
    return PWG_FAIL(status, "%s", message);
}
