/* Work that all ranks do together. Each exchange opens with a meeting, at which the ranks compare
 * what they have come for and whether any has failed. So a failure reaches them all, and ranks that
 * have parted ways get an error and do not wait for ever. */
#ifndef PWG_CLUSTER_RANKS_H
#define PWG_CLUSTER_RANKS_H

#include "cluster/plugin.h"
#include "polywg/cluster.h"

/* Whether there are other ranks, and this one is not in a stretch of work of its own. */
bool ranks_are_together(void);

/* Brackets such a stretch. Users' functions that run in it cannot count on the other ranks. */
void ranks_part(void);
void ranks_reunite(void);

/* Brackets shared work, and may be nested. `task` completes "rank 2 is ...", and `fingerprint`
 * stands for its input. If `ranks_begin` succeeds, `ranks_end` must follow. That takes this rank's
 * status, and gives all ranks the failure of the lowest that has one. Ranks that are still at work
 * a second after a failure are stopped at their next report of progress. */
pwg_status ranks_begin(const char *task, uint64_t fingerprint);
pwg_status ranks_end(pwg_status status);

/* How often shared work has begun, which is the same on all ranks. */
uint64_t ranks_begun(void);

/* Says that the coming failure may have left other ranks where they cannot meet. */
void ranks_doubt(void);

/* Within shared work: every rank gets the same sums, or largest values, to the last bit. */
pwg_status ranks_reduce(reduction_kind kind, double *values, pwg_size count);

/* Within shared work: fails if any rank has. */
pwg_status ranks_check(void);

/* A number that differs from job to job, and not from rank to rank. */
int64_t ranks_seed(void);

/* Folds the bytes into a fingerprint. */
uint64_t fingerprint_add(uint64_t fingerprint, const void *bytes, size_t count);

#endif
