/* Failing with a message, and passing a failure on. */
#ifndef PWG_BASE_STATUS_H
#define PWG_BASE_STATUS_H

#include "polywg/status.h"

enum { STATUS_MESSAGE_SIZE = 1024 };

/* Sets this thread's message. The arguments may include the present one. */
void status_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define PWG_FAIL(status, ...) (status_format(__VA_ARGS__), (status))

#define PWG_CHECK(condition, status, ...)                                                          \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return PWG_FAIL(status, __VA_ARGS__);                                                  \
    } while (0)

/* Opens a public function: fails if one of up to six pointers is NULL, and names it. */
#define PWG_REQUIRE(...) PWG_REQUIRE_SIX(__VA_ARGS__, 1, 2, 3, 4, 5, 6)
#define PWG_REQUIRE_SIX(a, b, c, d, e, f, ...)                                                     \
    PWG_CHECK((a) && (b) && (c) && (d) && (e) && (f), PWG_ERR_ARGUMENT, "%s: '%s' is NULL",        \
              __func__,                                                                            \
              !(a)   ? #a                                                                          \
              : !(b) ? #b                                                                          \
              : !(c) ? #c                                                                          \
              : !(d) ? #d                                                                          \
              : !(e) ? #e                                                                          \
                     : #f)

#define PWG_TRY(call)                                                                              \
    do {                                                                                           \
        const pwg_status tried_ = (call);                                                          \
        if (tried_ != PWG_OK)                                                                      \
            return tried_;                                                                         \
    } while (0)

/* As PWG_TRY, and puts the place in front of the message: "cell 3: ...". */
#define PWG_TRY_AT(call, format, ...)                                                              \
    do {                                                                                           \
        const pwg_status tried_ = (call);                                                          \
        PWG_CHECK(tried_ == PWG_OK, tried_, format ": %s", __VA_ARGS__, pwg_error_message());      \
    } while (0)

#endif
