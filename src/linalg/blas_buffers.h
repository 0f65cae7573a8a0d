/* OpenBLAS maps a buffer for each thread that is inside it, keeps it for good, and tries for ever
 * when a limit on address space refuses one. */
#ifndef PWG_LINALG_BLAS_BUFFERS_H
#define PWG_LINALG_BLAS_BUFFERS_H

#include "base/status.h"

/* Has it take the buffers of that many threads now, when a lack of room can be an error. */
pwg_status blas_reserve_buffers(int threads);

#endif
