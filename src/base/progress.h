/* Tells the caller's callback how far the work is. On any other thread these do nothing. */
#ifndef PWG_BASE_PROGRESS_H
#define PWG_BASE_PROGRESS_H

#include "base/status.h"
#include "polywg/progress.h"

/* Names the work that the next reports are about. `name` is a literal. */
void progress_stage(const char *name);

/* Fails if the caller wants the work stopped. It costs one reading of the clock. */
pwg_status progress_report(double fraction);

/* Gives this thread a second reason to stop, or with NULL takes it away: `check` fails if it holds.
 * Each report asks it too, and `progress_check` asks it alone. Returns the one it replaces. */
typedef pwg_status (*stop_check)(void);
stop_check progress_guard(stop_check check);
pwg_status progress_check(void);

/* The fractions from now on are those of this part of the stage, out of `count` equal ones. */
void progress_part(pwg_size part, pwg_size count);

/* For a loop over cheap items: reports now and then. `count` is 0 if it is not known. */
static inline pwg_status progress_item(pwg_size item, pwg_size count) {
    return item % 1024 != 0 ? PWG_OK : progress_report(count ? (double)item / (double)count : 0);
}

#endif
