/* libFuzzer's entry points. FUZZ_TARGET names the target, and FUZZ_SECONDS is the processor time of
 * the run. libFuzzer's own limits go by the clock, which says little on a busy machine. */
#include "targets.h"

#include <signal.h>
#include <sys/time.h>
#include <time.h>

/* The instrumented code is over ten times slower than a release. */
enum { HANG_SECONDS = 60 };

static const fuzz_target *target;
static double seconds = INFINITY;

static void on_hang(int signal_number) {
    (void)signal_number;
    abort();
}

/* A short file may rightly describe a large grid. With little memory, a slow run is a fault. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the linker chooses the name */
pwg_status __wrap_memory_require(double bytes, const char *advice, const char *format, ...) {
    (void)advice, (void)format;
    return bytes <= 4e6 ? PWG_OK : pwg_error_set(PWG_ERR_MEMORY, "out of memory");
}

int LLVMFuzzerInitialize(const int *count, char ***arguments) {
    (void)count, (void)arguments;
    const char *name = getenv("FUZZ_TARGET"), *limit = getenv("FUZZ_SECONDS");
    target = name ? find_target(name) : NULL;
    REQUIRE(target);
    if (limit)
        seconds = strtod(limit, NULL);
    signal(SIGPROF, on_hang);
    return 0;
}

/* Bytes that do not start in ASCII may be any format in another encoding. */
static bool suits_target(const char *bytes, size_t size) {
    scanner in = scanner_of(bytes, size);
    in.comments = true;
    return !target->matches || target->matches(in) || (size > 0 && (unsigned char)bytes[0] >= 0xEF);
}

int LLVMFuzzerTestOneInput(const char *bytes, size_t size) {
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = HANG_SECONDS}, NULL);
    if (suits_target(bytes, size))
        target->run(bytes, size);
    setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    if ((double)clock() > seconds * CLOCKS_PER_SEC)
        raise(SIGUSR1); /* asks libFuzzer to finish */
    return 0;
}
