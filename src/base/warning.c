#include "base/warning.h"

static _Thread_local struct {
    pwg_warning_callback callback;
    void *context;
} listener;

void pwg_warning_set(pwg_warning_callback callback, void *context) {
    listener.callback = callback;
    listener.context = context;
}

void warning_report(const char *message) {
    if (message && listener.callback)
        listener.callback(listener.context, message);
}
