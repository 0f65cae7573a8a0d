#include "base/progress.h"
#include "base/parallel.h"

static const double SECONDS_BETWEEN_REPORTS = 0.02;

static _Thread_local struct {
    pwg_progress_callback callback;
    void *context;
    const char *stage;
    stop_check check;
    double next_report, next_check, part, part_count;
} watcher;

void pwg_progress_set(pwg_progress_callback callback, void *context) {
    watcher.callback = callback;
    watcher.context = context;
    progress_stage("working");
}

void progress_stage(const char *name) {
    watcher.stage = name;
    watcher.next_report = 0;
    progress_part(0, 1);
}

void progress_part(pwg_size part, pwg_size count) {
    watcher.part = (double)part;
    watcher.part_count = (double)count;
}

stop_check progress_guard(stop_check check) {
    const stop_check replaced = watcher.check;
    watcher.check = check;
    return replaced;
}

pwg_status progress_check(void) {
    if (!watcher.check || clock_seconds() < watcher.next_check)
        return PWG_OK;
    PWG_TRY(watcher.check());
    watcher.next_check = clock_seconds() + SECONDS_BETWEEN_REPORTS;
    return PWG_OK;
}

pwg_status progress_report(double fraction) {
    PWG_TRY(progress_check());
    if (!watcher.callback || clock_seconds() < watcher.next_report)
        return PWG_OK;
    fraction = (watcher.part + fraction) / watcher.part_count;
    PWG_CHECK(watcher.callback(watcher.context, watcher.stage, fraction), PWG_ERR_INTERRUPTED,
              "interrupted");
    watcher.next_report = clock_seconds() + SECONDS_BETWEEN_REPORTS;
    return PWG_OK;
}
