/* Eigenvalues and their modes. */
#include "polywg/eigen.h"
#include "bindings/data.h"
#include "problem/pencil.h"

/* (space, problem, count) gives the list of values, and that of modes. */
static int core_eigen(lua_State *L) {
    const pwg_space *space = bind_object(L, 1, SPACE_CLASS);
    const int count = bind_index(L, 3) + 1;
    const int room = (int)MIN(MAX(count, 0), cell_vector_size(space)); /* more is refused */
    const pwg_problem *problem = bind_problem(L, 2);
    double *values = bind_scratch(L, (size_t)room, sizeof *values);
    pwg_solution **modes = bind_scratch(L, (size_t)room, sizeof *modes);
    bind_handle **handles = bind_scratch(L, (size_t)room, sizeof *handles);
    lua_createtable(L, room, 0);
    for (int m = 0; m < room; m++) {
        handles[m] = bind_new_solution(L);
        lua_rawseti(L, -2, m + 1);
    }
    bind_check(L, pwg_eigen_solve(space, problem, count, values, modes), "wg.eigen");
    for (int m = 0; m < count; m++)
        handles[m]->object = modes[m];
    const char *warning = modes_warning(count, modes);
    if (warning)
        lua_warning(L, warning, 0);
    bind_account(L, (size_t)count * pwg_solution_bytes(modes[0]));
    bind_push_numbers(L, values, count);
    lua_insert(L, -2);
    return 2;
}

void bind_open_eigen(lua_State *L) {
    lua_pushcfunction(L, core_eigen);
    lua_setfield(L, -2, "eigen");
}
