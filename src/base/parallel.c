#include "base/parallel.h"
#include "base/progress.h"

#include <omp.h>
#include <stdio.h>

typedef struct loop_state {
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

pwg_status parallel_run(const parallel_loop *loop) {
    loop_state state = {.next = loop->begin, .failed_item = loop->end};
#pragma omp parallel if (loop->end - loop->begin > (loop->lead ? 0 : loop->grain))
    {
        if (loop->lead && omp_get_thread_num() == 0) {
            const pwg_status status = loop->lead(loop->context);
            if (status != PWG_OK)
                record_failure(&state, loop->end, status);
        }
        take_items(loop, &state);
    }
    return state.status == PWG_OK ? PWG_OK : pwg_error_set(state.status, state.message);
}

pwg_status parallel_for(pwg_index count, pwg_index grain, parallel_body body, void *context) {
    return parallel_run(&(parallel_loop){0, count, grain, body, context, NULL, 0});
}

int parallel_thread_count(void) {
    return omp_get_max_threads();
}

double clock_seconds(void) {
    return omp_get_wtime();
}
