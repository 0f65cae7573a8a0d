/* The error estimate, and graded refinement. */
#include "bindings/data.h"
#include "polywg/estimate.h"

/* (solution) gives the estimate, the shares and the round-off. */
static int core_estimate(lua_State *L) {
    const pwg_solution *solution = bind_object(L, 1, SOLUTION_CLASS);
    const pwg_index count = pwg_mesh_cell_count(pwg_space_mesh(pwg_solution_space(solution)));
    double *shares = bind_scratch(L, (size_t)count, sizeof *shares);
    pwg_estimate estimate;
    bind_check(L, pwg_solution_estimate(solution, &estimate, shares), "sol:estimate");
    lua_pushnumber(L, estimate.gradient);
    bind_push_numbers(L, shares, count);
    lua_pushnumber(L, estimate.round_off);
    return 3;
}

void bind_open_adapt(lua_State *L) {
    static const luaL_Reg functions[] = {{"estimate", core_estimate}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
