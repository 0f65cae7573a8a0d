#include "cluster/ranks.h"
#include "base/memory.h"
#include "base/progress.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { RANK_BITS = 24, TASK_SIZE = 64, SECONDS_TO_BE_ENDED = 20 };

/* Seconds that a rank waits for the others once it has given up, or once PETSc has failed on it. */
static const double LAST_PATIENCE = 1, DOUBTFUL_PATIENCE = 5;

/* Seconds after which a rank that has failed stops the others' work. If that ends sooner, which
 * failure is reported does not depend on timing. */
static const double GRACE = 1;

/* Once the job is not IN_TOUCH there are no more meetings, and it can only be aborted. */
typedef enum standing { IN_TOUCH, TIMED_OUT, DESERTED, LEFT } standing;

typedef struct failure_note {
    pwg_status status;
    char message[STATUS_MESSAGE_SIZE];
} failure_note;

/* MPI's state is the process's, so this is too. */
static struct {
    const plugin_table *plugin; /* NULL unless joined */
    int rank, size;
    int64_t seed;
    uint64_t begun;
    standing standing;
    int parted, depth;     /* of the brackets for work of its own, and for shared work */
    uint64_t were_guarded; /* a bit for each depth: whether a summons could stop the work outside */
    bool doubtful;
    bool was_stopped; /* so its failure only echoes another rank's */
    const char *task;

    /* What a meeting has told all ranks, and the depth of the outermost work that it ends, or 0.
     * Until that work has ended here too, it stands for every meeting, as a user's function may
     * catch it. */
    failure_note known;
    int failed_depth;
} mpi_job = {.size = 1};

/* A meeting finds the largest of each entry. A rank enters itself as size - rank, so that the
 * lowest is found, and 0 is none. */
enum { HIGH_KEY, LOW_KEY, FAILED, SOUND, WORKING, LEAVING, GIVING_UP, MINUS_DEPTH, ENTRIES };

uint64_t fingerprint_add(uint64_t fingerprint, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i += 8) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + i, MIN(count - i, 8));
        fingerprint = (fingerprint ^ word ^ fingerprint >> 29) * 0x9E3779B97F4A7C15U + 1;
    }
    return fingerprint;
}

static int rank_in(int64_t entry) {
    return mpi_job.size - (int)(entry & ((1 << RANK_BITS) - 1));
}

/* A meeting completes even with a rank that has just stopped waiting, to speak and end the job
 * itself. That one misses a second meeting, which keeps the others from speaking too. */
static bool gather(uint64_t key, bool failed, bool leaving, double patience, int64_t *entries) {
    const int64_t own = mpi_job.size - mpi_job.rank;
    entries[HIGH_KEY] = (int64_t)(key >> (RANK_BITS + 1) << RANK_BITS) | own;
    entries[LOW_KEY] = (int64_t)(~key >> (RANK_BITS + 1) << RANK_BITS) | own;
    entries[FAILED] = failed ? own : 0;
    entries[SOUND] = failed ? 0 : own;
    entries[WORKING] = leaving ? 0 : own;
    entries[LEAVING] = leaving ? own : 0;
    entries[GIVING_UP] = leaving && failed ? own : 0;
    entries[MINUS_DEPTH] = -mpi_job.depth;
    if (!mpi_job.plugin->meet(entries, ENTRIES, failed && !leaving ? GRACE : INFINITY, patience))
        mpi_job.standing = TIMED_OUT;
    else if (entries[GIVING_UP])
        mpi_job.plugin->meet(&(int64_t){0}, 1, INFINITY, INFINITY);
    return mpi_job.standing == IN_TOUCH;
}

static pwg_status share_failure(pwg_status status, const int64_t *entries) {
    failure_note note = {.status = status};
    const int root = rank_in(entries[FAILED]);
    snprintf(note.message, sizeof note.message, "%s", pwg_error_message());
    mpi_job.plugin->broadcast(&note, sizeof note, root);
    return entries[SOUND] ? PWG_FAIL(note.status, "on rank %d: %s", root, note.message)
                          : pwg_error_set(note.status, note.message);
}

static pwg_status explain_parting(int64_t one, int64_t other) {
    const int ranks[] = {MIN(rank_in(one), rank_in(other)), MAX(rank_in(one), rank_in(other))};
    char tasks[2][TASK_SIZE] = {{0}};
    for (int i = 0; i < 2; i++) {
        snprintf(tasks[i], TASK_SIZE, "%s", mpi_job.task);
        mpi_job.plugin->broadcast(tasks[i], TASK_SIZE, ranks[i]);
    }
    PWG_CHECK(strcmp(tasks[0], tasks[1]) != 0, PWG_ERR_ARGUMENT,
              "ranks %d and %d are both %s, but with different meshes, data or options: the ranks "
              "share one problem",
              ranks[0], ranks[1], tasks[0]);
    return PWG_FAIL(PWG_ERR_ARGUMENT,
                    "rank %d is %s, but rank %d is %s: all ranks must make this call together",
                    ranks[0], tasks[0], ranks[1], tasks[1]);
}

static pwg_status compare(uint64_t detail, pwg_status status, int64_t *entries) {
    const uint64_t key = fingerprint_add(detail, mpi_job.task, strlen(mpi_job.task));
    const double patience = mpi_job.doubtful ? DOUBTFUL_PATIENCE : INFINITY;
    const bool failed = status != PWG_OK && !mpi_job.was_stopped;
    mpi_job.doubtful = mpi_job.was_stopped = false;
    PWG_CHECK(mpi_job.standing == IN_TOUCH, PWG_ERR_SOLVER, "the other ranks are out of reach");
    if (!gather(key, failed, false, patience, entries))
        return PWG_FAIL(status, "on rank %d: %s", mpi_job.rank, pwg_error_message());
    if (entries[LEAVING]) {
        mpi_job.standing = DESERTED;
        return explain_parting(entries[WORKING], entries[LEAVING]);
    }
    if (entries[FAILED])
        return share_failure(status, entries);
    if (entries[HIGH_KEY] >> RANK_BITS != (int64_t)(key >> (RANK_BITS + 1)) ||
        entries[LOW_KEY] >> RANK_BITS != (int64_t)(~key >> (RANK_BITS + 1)))
        return explain_parting(entries[HIGH_KEY], entries[LOW_KEY]);
    return PWG_OK;
}

static pwg_status meet(uint64_t detail, pwg_status status) {
    failure_note *known = &mpi_job.known;
    int64_t entries[ENTRIES] = {0};
    if (mpi_job.failed_depth > 0)
        return status != PWG_OK ? status : pwg_error_set(known->status, known->message);
    known->status = compare(detail, status, entries);
    if (known->status != PWG_OK) {
        snprintf(known->message, sizeof known->message, "%s", pwg_error_message());
        mpi_job.failed_depth = mpi_job.standing == IN_TOUCH ? (int)-entries[MINUS_DEPTH] : 1;
    }
    return known->status;
}

static pwg_status check_summons(void) {
    if (mpi_job.failed_depth > 0)
        return pwg_error_set(mpi_job.known.status, mpi_job.known.message);
    mpi_job.was_stopped = mpi_job.standing == IN_TOUCH && mpi_job.plugin->is_summoned();
    PWG_CHECK(!mpi_job.was_stopped, PWG_ERR_INTERRUPTED, "another rank has failed");
    return PWG_OK;
}

static pwg_status close_work(pwg_status status) {
    if (--mpi_job.depth < mpi_job.failed_depth)
        mpi_job.failed_depth = 0;
    progress_guard(mpi_job.were_guarded & 1 ? check_summons : NULL);
    mpi_job.were_guarded >>= 1;
    return status;
}

bool ranks_are_together(void) {
    return mpi_job.plugin && mpi_job.parted == 0;
}

void ranks_part(void) {
    mpi_job.parted++;
}

void ranks_reunite(void) {
    mpi_job.parted--;
}

pwg_status ranks_begin(const char *task, uint64_t fingerprint) {
    PWG_CHECK(mpi_job.parted == 0, PWG_ERR_UNSUPPORTED,
              "%s takes all ranks, so it cannot be done in a function that each calls for its own "
              "cells: do it beforehand, or run on one rank",
              task);
    mpi_job.task = task;
    mpi_job.depth++;
    mpi_job.were_guarded = mpi_job.were_guarded << 1 | (progress_guard(check_summons) != NULL);
    const pwg_status status = meet(fingerprint, PWG_OK);
    if (status != PWG_OK)
        return close_work(status);
    mpi_job.begun++;
    mpi_job.plugin->collect();
    return PWG_OK;
}

uint64_t ranks_begun(void) {
    return mpi_job.begun;
}

pwg_status ranks_end(pwg_status status) {
    return close_work(meet(UINT64_MAX, status));
}

void ranks_doubt(void) {
    mpi_job.doubtful = true;
}

pwg_status ranks_check(void) {
    return meet(UINT64_MAX - 1, PWG_OK);
}

pwg_status ranks_reduce(reduction_kind kind, double *values, pwg_size count) {
    PWG_TRY(meet(2 * (uint64_t)count + kind, PWG_OK));
    mpi_job.plugin->reduce(kind, values, count);
    return PWG_OK;
}

int64_t ranks_seed(void) {
    return mpi_job.seed;
}

static int number_in(const char *variable, int otherwise) {
    const char *text = getenv(variable);
    const long number = text ? strtol(text, NULL, 10) : otherwise;
    return number >= 0 && number < 1 << RANK_BITS ? (int)number : otherwise;
}

/* Open MPI; MPICH and its kin; Slurm's srun */
static void ask_launcher(void) {
    static const char *const VARIABLES[][2] = {{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                                               {"PMI_SIZE", "PMI_RANK"},
                                               {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"}};
    for (int i = 0; i < LENGTH(VARIABLES) && number_in("POLYWG_MPI", 1) != 0; i++)
        if (getenv(VARIABLES[i][0])) {
            mpi_job.size = MAX(number_in(VARIABLES[i][0], 1), 1);
            mpi_job.rank = mpi_job.size > 1 ? number_in(VARIABLES[i][1], 0) : 0;
            return;
        }
}

pwg_status pwg_cluster_join(void) {
    const plugin_table *plugin = NULL;
    int rank = 0, size = 0;
    if (mpi_job.plugin)
        return PWG_OK;
    ask_launcher();
    if (mpi_job.size == 1)
        return PWG_OK;
    PWG_TRY_AT(plugin_start(true, &rank, &size, &plugin), "cannot run on %d ranks", mpi_job.size);
    PWG_CHECK(size == mpi_job.size, PWG_ERR_UNSUPPORTED,
              "the launcher started %d processes, but MPI sees %d: use the mpirun of the MPI that "
              "PETSc was built with, or set POLYWG_MPI=0 for separate runs",
              mpi_job.size, size);
    mpi_job.plugin = plugin;
    mpi_job.rank = rank;
    mpi_job.seed = (int64_t)time(NULL) << 22 ^ getpid();
    plugin->broadcast(&mpi_job.seed, sizeof mpi_job.seed, 0);
    return PWG_OK;
}

int pwg_cluster_rank(void) {
    return mpi_job.rank;
}

int pwg_cluster_size(void) {
    return mpi_job.size;
}

/* A rank that does not speak lets the one that does end the job. */
static void abort_job(bool speaks, void (*report)(const char *message)) {
    if (speaks && report)
        report(pwg_error_message());
    fflush(NULL);
    if (!speaks)
        sleep(SECONDS_TO_BE_ENDED);
    mpi_job.plugin->abort();
}

static void name_rank(void) {
    if (!strstr(pwg_error_message(), "on rank "))
        status_format("on rank %d: %s", mpi_job.rank, pwg_error_message());
}

static pwg_status leave(const char *failure, void (*report)(const char *message)) {
    int64_t entries[ENTRIES] = {0};
    mpi_job.task = "at its end";
    if (failure)
        status_format("%s", failure);
    else if (mpi_job.standing != IN_TOUCH)
        status_format("the other ranks are out of reach");
    if (mpi_job.standing != IN_TOUCH ||
        !gather(0, failure, true, failure ? LAST_PATIENCE : INFINITY, entries)) {
        name_rank();
        abort_job(mpi_job.standing == TIMED_OUT && mpi_job.plugin->claim_voice(), report);
    }
    if (entries[WORKING]) {
        char own[STATUS_MESSAGE_SIZE];
        name_rank();
        snprintf(own, sizeof own, "%s", pwg_error_message());
        explain_parting(entries[WORKING], entries[LEAVING]);
        if (failure)
            status_format("%s", own);
        abort_job(mpi_job.rank == rank_in(entries[entries[GIVING_UP] ? GIVING_UP : LEAVING]),
                  report);
    }
    const pwg_status status = entries[FAILED] ? share_failure(PWG_ERR_DATA, entries) : PWG_OK;
    if (status != PWG_OK && report && mpi_job.rank == 0)
        report(pwg_error_message());
    mpi_job.plugin->stop();
    mpi_job.standing = LEFT;
    return status;
}

pwg_status pwg_cluster_leave(const char *failure, void (*report)(const char *message)) {
    if (mpi_job.plugin && mpi_job.standing != LEFT)
        return leave(failure, report);
    if (failure && report && mpi_job.rank == 0)
        report(failure);
    return failure ? PWG_FAIL(PWG_ERR_DATA, "%s", failure) : PWG_OK;
}
