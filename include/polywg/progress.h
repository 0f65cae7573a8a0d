/* Watching long work, and stopping it. */
#ifndef POLYWG_PROGRESS_H
#define POLYWG_PROGRESS_H

#include "polywg/status.h"

#include <stdbool.h>

/* `fraction` is the part of the stage that is done, from 0 to 1. Returning false stops the call
 * under way, which then fails with PWG_ERR_INTERRUPTED. It must not call the library. */
typedef bool (*pwg_progress_callback)(void *context, const char *stage, double fraction);

/* Sets the callback for the work that this thread asks for; NULL for none. It is called on this
 * thread only: as each stage begins, and then up to fifty times a second. */
PWG_API void pwg_progress_set(pwg_progress_callback callback, void *context);

#endif
