#include "base/parallel.h"
#include "base/processor.h"
#include "base/progress.h"
#include "polywg/threads.h"

#include <omp.h>
#include <stdio.h>

enum { MOST_RANGES = 256, MOST_THREADS = 256 };

static _Thread_local bool in_team;

/* The caller's part is a task of its own. Otherwise a `taskwait` in it would wait for the helpers'
 * parts too, and run them itself: a thread that fell idle later would find none left. */
static void call_idle_threads(int helpers, team_work work, void *context) {
#pragma omp taskgroup
    {
        for (int i = 0; i < helpers; i++) {
#pragma omp task firstprivate(work) /* clang 14 crashes if this is left implied */
            work(context, false);
        }
#pragma omp task if (0) firstprivate(work)
        work(context, true);
    }
}

void parallel_team(bool worth_threads, team_work work, void *context) {
    if (in_team) {
        call_idle_threads(worth_threads ? omp_get_num_threads() - 1 : 0, work, context);
        return;
    }
    const int callers_processor = processor_current();
#pragma omp parallel if (worth_threads)
    {
        if (omp_get_thread_num() > 0)
            processor_leave(callers_processor, omp_get_num_threads());
        in_team = omp_get_num_threads() > 1;
        work(context, omp_get_thread_num() == 0);
#pragma omp barrier
        in_team = false;
    }
}

typedef struct loop_state {
    const parallel_loop *loop;
    _Atomic pwg_size next;
    _Atomic pwg_index failed_item;
    pwg_status status;
    char message[STATUS_MESSAGE_SIZE];
} loop_state;

static void record_failure(loop_state *state, pwg_index item, pwg_status status) {
#pragma omp critical(pwg_failure)
    if (state->status == PWG_OK || item < state->failed_item) {
        state->failed_item = item;
        state->status = status;
        snprintf(state->message, sizeof state->message, "%s", pwg_error_message());
    }
}

static void take_items(const parallel_loop *loop, loop_state *state) {
    arena scratch = {0};
    pwg_size first = 0;
    /* The caller reports even if the other threads leave it no item. */
    const pwg_status begun = progress_report(loop->begin / MAX(1.0, MAX(loop->end, loop->total)));
    if (begun != PWG_OK)
        record_failure(state, loop->begin, begun);
    while ((first = atomic_fetch_add(&state->next, loop->grain)) < state->failed_item) {
        const pwg_index end = (pwg_index)MIN(first + loop->grain, loop->end);
        const pwg_status reported = progress_report((double)first / MAX(loop->end, loop->total));
        if (reported != PWG_OK)
            record_failure(state, (pwg_index)first, reported);
        for (pwg_index item = (pwg_index)first; item < end && item < state->failed_item; item++) {
            const pwg_status status = loop->body(loop->context, item, &scratch);
            if (status != PWG_OK)
                record_failure(state, item, status);
            arena_reset(&scratch);
        }
    }
    arena_free(&scratch);
}

static void join_loop(void *context, bool is_caller) {
    loop_state *state = context;
    const parallel_loop *loop = state->loop;
    const pwg_status status = loop->lead && is_caller ? loop->lead(loop->context) : PWG_OK;
    if (status != PWG_OK)
        record_failure(state, loop->end, status);
    take_items(loop, state);
}

pwg_status parallel_run(const parallel_loop *loop) {
    loop_state state = {.loop = loop, .next = loop->begin, .failed_item = loop->end};
    parallel_team(loop->end - loop->begin > (loop->lead ? 0 : loop->grain), join_loop, &state);
    return state.status == PWG_OK ? PWG_OK : pwg_error_set(state.status, state.message);
}

pwg_status parallel_for(pwg_index count, pwg_index grain, parallel_body body, void *context) {
    return parallel_run(&(parallel_loop){0, count, grain, body, context, NULL, 0});
}

typedef struct ranges {
    range_body body;
    void *context;
    pwg_size item_count;
    int count;
    atomic_int next;
    double results[MOST_RANGES];
} ranges;

static void take_ranges(void *context, bool is_caller) {
    (void)is_caller;
    ranges *all = context;
    for (int i = 0; (i = atomic_fetch_add(&all->next, 1)) < all->count;)
        all->results[i] = all->body(all->context, (pwg_index)(all->item_count * i / all->count),
                                    (pwg_index)(all->item_count * (i + 1) / all->count));
}

static double reduce(pwg_index count, pwg_index grain, range_body body, void *context, bool sums) {
    if (count / grain < 2)
        return body(context, 0, count);
    ranges all = {body, context, count, MIN(count / grain, MOST_RANGES), 0, {0}};
    parallel_team(true, take_ranges, &all);
    double result = all.results[0];
    for (int i = 1; i < all.count; i++)
        result = sums ? result + all.results[i] : MAX(result, all.results[i]);
    return result;
}

double parallel_sum(pwg_index count, pwg_index grain, range_body body, void *context) {
    return reduce(count, grain, body, context, true);
}

double parallel_largest(pwg_index count, pwg_index grain, range_body body, void *context) {
    return reduce(count, grain, body, context, false);
}

int parallel_thread_count(void) {
    return omp_get_max_threads();
}

int pwg_threads(void) {
    return parallel_thread_count();
}

pwg_status pwg_threads_set(int count) {
    const int most = MAX(MOST_THREADS, omp_get_num_procs());
    PWG_CHECK(count >= 1 && count <= most, PWG_ERR_ARGUMENT,
              "the number of threads must be from 1 to %d, not %d", most, count);
    omp_set_num_threads(count);
    return PWG_OK;
}

double clock_seconds(void) {
    return omp_get_wtime();
}
