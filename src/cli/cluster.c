/* The program under mpirun. lua/polywg/cluster.lua adapts the script's surroundings. */
#include "cli/cli.h"
#include "cluster/ranks.h"
#include "polywg/threads.h"

#include <stdlib.h>
#include <unistd.h>

/* A launcher ends all ranks when the first fails, which might be before rank 0 has said why. */
enum { SECONDS_FOR_RANK_0 = 2 };

static void report(const char *message) {
    cli_begin_message("", CLI_RED);
    fprintf(stderr, "%s\n", message);
}

bool cluster_join(void) {
    if (pwg_cluster_join() != PWG_OK) {
        if (pwg_cluster_rank() == 0)
            report(pwg_error_message());
        else
            sleep(SECONDS_FOR_RANK_0);
        return false;
    }
    if (pwg_cluster_size() == 1)
        return true;
    if (!getenv("OMP_NUM_THREADS"))
        pwg_threads_set(1);
    setenv("POLYWG_MPI", "0", 1); /* a polywg that the script starts is no rank */
    return true;
}

void cluster_leave(const char *failure) {
    if (pwg_cluster_size() > 1 && pwg_cluster_leave(failure, report) != PWG_OK)
        exit(EXIT_FAILURE);
}

static int leave_before_exit(lua_State *L) {
    cluster_leave(luaL_optstring(L, 1, NULL));
    return 0;
}

void cluster_open(lua_State *L) {
    if (pwg_cluster_size() == 1)
        return;
    lua_getglobal(L, "require");
    lua_pushliteral(L, "polywg.cluster");
    lua_call(L, 1, 1);
    lua_pushinteger(L, pwg_cluster_rank());
    lua_pushinteger(L, ranks_seed());
    lua_pushcfunction(L, leave_before_exit);
    lua_call(L, 3, 0);
}
