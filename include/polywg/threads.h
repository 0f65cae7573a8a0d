/* How many threads the calls from this thread use. At first that is OMP_NUM_THREADS, or else one
 * for each core. It is OpenMP's own setting, and results do not depend on it. */
#ifndef POLYWG_THREADS_H
#define POLYWG_THREADS_H

#include "polywg/status.h"

PWG_API int pwg_threads(void);

/* From 1 to 256, or to the number of cores if that is more. */
PWG_API pwg_status pwg_threads_set(int count);

#endif
