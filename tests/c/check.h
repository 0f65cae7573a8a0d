/* Assertions for the C tests. The first failure ends the test. */
#ifndef PWG_TESTS_CHECK_H
#define PWG_TESTS_CHECK_H

#include "polywg/status.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Skips the rest of the test if the call asked for a package that this build goes without. */
static inline pwg_status unless_unsupported(pwg_status status) {
    const char *missing = getenv("POLYWG_MISSING");
    const char *advice = strstr(pwg_error_message(), "install ");
    char package[64];
    if (status == PWG_ERR_UNSUPPORTED && missing && advice &&
        sscanf(advice, "install %63[^ ,]", package) == 1 && strstr(missing, package)) {
        printf("skipped: %s\n", pwg_error_message());
        exit(77);
    }
    return status;
}

#define CHECK_THAT(condition, ...)                                                                 \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: ", __FILE__, __LINE__);                                        \
            fprintf(stderr, __VA_ARGS__);                                                          \
            fputc('\n', stderr);                                                                   \
            exit(EXIT_FAILURE);                                                                    \
        }                                                                                          \
    } while (0)

#define CHECK(condition) CHECK_THAT(condition, "%s is false", #condition)
#define CHECK_OK(call)                                                                             \
    CHECK_THAT(unless_unsupported(call) == PWG_OK, "%s: %s", #call, pwg_error_message())

#define CHECK_NEAR(value, expected, tolerance)                                                     \
    do {                                                                                           \
        const double value_ = (value), expected_ = (expected);                                     \
        CHECK_THAT(fabs(value_ - expected_) <= (tolerance), "%s is %.17g, not %.17g", #value,      \
                   value_, expected_);                                                             \
    } while (0)

/* Repeatable numbers in [-1, 1). */
static inline double next_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-52 - 1;
}

#endif
