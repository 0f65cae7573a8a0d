/* Starts and stops MPI and PETSc, passes the engine's few messages, and holds the table. */
#include "petsc/inside.h"

#include <time.h>

enum { MOST_AT_ONCE = 1 << 18, MOST_ENTRIES = 16, VOICE_TAG = 1, SUMMONS_TAG = 2 };

/* In seconds. A rank that has waited for a while naps, and leaves its core to the others. */
static const double BUSY_WAIT = 1e-3, NAP = 1e-4, CROSSING = 0.3;

extern char **environ;

static MPI_Comm world;
static bool owns_mpi, owns_petsc, is_stopped;
static int64_t meetings, summoned_to = -1; /* those that are over, and so the number of the next */
static char last_message[STATUS_MESSAGE_SIZE];

MPI_Comm job_ranks(void) {
    return world;
}

static const char *message(void) {
    return last_message;
}

plugin_outcome job_fail(plugin_outcome outcome, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_message, sizeof last_message, format, arguments);
    va_end(arguments);
    return outcome;
}

/* A summons names its meeting, as it may arrive after that is over. */
static bool is_summoned(void) {
    for (;;) {
        int64_t meeting = 0;
        int found = 0;
        for (int tries = 0; tries < 2 && !found; tries++) /* the first may only fetch it */
            MPI_Iprobe(MPI_ANY_SOURCE, SUMMONS_TAG, world, &found, MPI_STATUS_IGNORE);
        if (!found)
            return summoned_to == meetings;
        MPI_Recv(&meeting, 1, MPI_INT64_T, MPI_ANY_SOURCE, SUMMONS_TAG, world, MPI_STATUS_IGNORE);
        summoned_to = PetscMax(summoned_to, meeting);
    }
}

static void stop(void) {
    if (is_stopped)
        return;
    is_stopped = true;
    is_summoned(); /* leaves no message unread */
    solver_destroy_all();
    if (owns_petsc)
        PetscFinalize();
    if (owns_mpi)
        MPI_Finalize();
}

static void initialize_mpi(void) {
    int granted = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &granted);
    owns_mpi = true;
}

static bool is_from_launcher(const char *variable) {
    static const char *const PREFIXES[] = {
        "OMPI_APP_",      "OMPI_COMM_",     "OMPI_MCA_ess=", "OMPI_MCA_ess_base_",
        "OMPI_MCA_orte_", "OMPI_MCA_pmix=", "PMI_",          "PMIX_",
        "SLURM_"};
    for (size_t i = 0; i < sizeof PREFIXES / sizeof *PREFIXES; i++)
        if (strncmp(variable, PREFIXES[i], strlen(PREFIXES[i])) == 0)
            return true;
    return false;
}

/* A launcher may have started this process or its parent. If MPI saw that, it would wait for the
 * launcher's other processes, or take the parent's place. So it starts without those variables, and
 * the environment is then put back, as what MPI adds would stop an mpirun that a script starts. */
static bool initialize_mpi_alone(void) {
    static char **original;
    const bool is_launched = getenv("PMIX_RANK") || getenv("PMI_RANK") || getenv("SLURM_PROCID");
    size_t count = 0, kept = 0;
    while (environ && environ[count])
        count++;
    original = calloc(count + 1, sizeof *original);
    if (!original)
        return false;
    for (size_t i = 0; i < count; i++) {
        original[i] = environ[i];
        environ[i] = NULL;
        if (!is_launched || !is_from_launcher(original[i]))
            environ[kept++] = original[i];
    }
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0); /* or Open MPI starts a daemon */
    initialize_mpi();
    environ = original;
    return true;
}

static plugin_outcome start(bool joins, int *rank, int *size) {
    PetscBool is_started = PETSC_FALSE;
    int has_mpi = 0;
    MPI_Initialized(&has_mpi);
    if (!has_mpi && joins)
        initialize_mpi();
    else if (!has_mpi && !initialize_mpi_alone())
        return job_fail(PLUGIN_BROKEN, "out of memory");
    MPI_Comm_dup(joins ? MPI_COMM_WORLD : MPI_COMM_SELF, &world);
    MPI_Comm_rank(world, rank);
    MPI_Comm_size(world, size);
    PetscInitialized(&is_started);
    if (!joins && owns_mpi)
        atexit(stop);
    if (is_started)
        return PLUGIN_DONE;
    PETSC_COMM_WORLD = joins ? MPI_COMM_WORLD : MPI_COMM_SELF;
    if (PetscOptionsSetValue(NULL, "-no_signal_handler", "true") || PetscInitializeNoArguments())
        return job_fail(PLUGIN_BROKEN, "check PETSC_OPTIONS");
    owns_petsc = true;
    return PLUGIN_DONE;
}

static void abort_job(void) {
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
}

static void nap(void) {
    nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * NAP)}, NULL);
}

/* It does not wait for them, so the numbers must stay where they are. */
static void tell_others(int tag, const int64_t *numbers, int count) {
    static MPI_Request request;
    int rank = 0, size = 0;
    MPI_Comm_rank(world, &rank);
    MPI_Comm_size(world, &size);
    for (int other = 0; other < size; other++)
        if (other != rank) {
            /* NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): it is freed, not awaited */
            MPI_Isend(numbers, count, MPI_INT64_T, other, tag, world, &request);
            MPI_Request_free(&request);
        }
}

static void summon_once(void) {
    static int64_t meeting = -1;
    if (meeting == meetings || is_summoned())
        return;
    meeting = meetings;
    tell_others(SUMMONS_TAG, &meeting, 1);
}

static bool meet(int64_t *values, int count, double grace, double patience) {
    static int64_t entries[MOST_ENTRIES]; /* MPI keeps writing here if the wait is given up */
    static MPI_Request request;
    const double since = MPI_Wtime();
    memcpy(entries, values, (size_t)count * sizeof *values);
    MPI_Iallreduce(MPI_IN_PLACE, entries, count, MPI_INT64_T, MPI_MAX, world, &request);
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;) {
        if (MPI_Wtime() - since > patience)
            return false;
        if (MPI_Wtime() - since > grace)
            summon_once();
        if (MPI_Wtime() - since > BUSY_WAIT)
            nap();
    }
    meetings++;
    memcpy(values, entries, (size_t)count * sizeof *values);
    return true;
}

/* In parts, which keeps MPI's buffers small and its counts within an int. */
static void reduce(reduction_kind kind, double *values, pwg_size count) {
    for (pwg_size done = 0; done < count; done += MOST_AT_ONCE)
        MPI_Allreduce(MPI_IN_PLACE, values + done, (int)PetscMin(count - done, MOST_AT_ONCE),
                      MPI_DOUBLE, kind == REDUCE_SUM ? MPI_SUM : MPI_MAX, world);
}

static void broadcast(void *bytes, int count, int root) {
    MPI_Bcast(bytes, count, MPI_BYTE, root, world);
}

static bool has_claim_below(int end) {
    int found = 0;
    for (int rank = 0; rank < end && !found; rank++)
        MPI_Iprobe(rank, VOICE_TAG, world, &found, MPI_STATUS_IGNORE);
    return found;
}

/* The first to claim speaks. Of claims that cross, the lowest rank's holds. */
static bool claim_voice(void) {
    int rank = 0, size = 0;
    MPI_Comm_rank(world, &rank);
    MPI_Comm_size(world, &size);
    if (has_claim_below(size))
        return false;
    tell_others(VOICE_TAG, NULL, 0);
    for (const double since = MPI_Wtime(); MPI_Wtime() - since < CROSSING; nap())
        if (has_claim_below(rank))
            return false;
    return true;
}

__attribute__((visibility("default")))
const plugin_table polywg_plugin = {.version = PLUGIN_VERSION,
                                    .message = message,
                                    .start = start,
                                    .stop = stop,
                                    .abort = abort_job,
                                    .meet = meet,
                                    .is_summoned = is_summoned,
                                    .reduce = reduce,
                                    .broadcast = broadcast,
                                    .claim_voice = claim_voice,
                                    .create = solver_create,
                                    .solve = solver_solve,
                                    .find_unused = solver_find_unused,
                                    .release = solver_release,
                                    .collect = solver_collect};
