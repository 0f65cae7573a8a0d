/* Loops on all threads whose bodies may fail. */
#ifndef PWG_BASE_PARALLEL_H
#define PWG_BASE_PARALLEL_H

#include "base/arena.h"

/* `scratch` is the thread's own, and is reset after each item. */
typedef pwg_status (*parallel_body)(void *context, pwg_index item, arena *scratch);

typedef struct parallel_loop {
    pwg_index begin, end;
    pwg_index grain; /* items that a thread takes at once; one grain and no lead stay serial */
    parallel_body body;
    void *context;
    pwg_status (*lead)(void *context); /* if set, the calling thread runs this before it joins in */
    pwg_index total; /* if set, progress is reported as a share of this and not of `end` */
} parallel_loop;

/* Reports the failure of the lowest item, or else the lead's, whatever the number of threads. */
pwg_status parallel_run(const parallel_loop *loop);
pwg_status parallel_for(pwg_index count, pwg_index grain, parallel_body body, void *context);

/* Work on the items from `begin` up to `end` that cannot fail, and gives a number. */
typedef double (*range_body)(void *context, pwg_index begin, pwg_index end);

/* The sum, or the largest, of the numbers of ranges that cover `count` items. The ranges have at
 * least `grain` items, and do not depend on the number of threads. */
double parallel_sum(pwg_index count, pwg_index grain, range_body body, void *context);
double parallel_largest(pwg_index count, pwg_index grain, range_body body, void *context);

/* What all of these rest on. The calling thread runs `work` with `is_caller` set, and any thread
 * that is free runs it too, so `work` must share itself out. It may spawn OpenMP tasks, and may
 * call for a team again: that one is made of whoever falls idle in this one. */
typedef void (*team_work)(void *context, bool is_caller);
void parallel_team(bool worth_threads, team_work work, void *context);

int parallel_thread_count(void);
double clock_seconds(void);

#endif
