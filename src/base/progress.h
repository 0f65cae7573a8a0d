/* Tells the caller's callback how far the work is. On any other thread these do nothing. */
#ifndef PWG_BASE_PROGRESS_H
#define PWG_BASE_PROGRESS_H

#include "base/status.h"
#include "polywg/progress.h"

/* Names the work that the next reports are about. `name` is a literal. */
void progress_stage(const char *name);

/* Fails if the caller wants the work stopped. It costs one reading of the clock. */
pwg_status progress_report(double fraction);

#endif
