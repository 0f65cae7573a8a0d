/* The steps of wg.adapt: estimate, mark and refine. */
#include "polywg/adapt.h"
#include "bindings/data.h"
#include "mesh/mesh.h"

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

static pwg_index length_of(lua_State *L, int list) {
    luaL_checktype(L, list, LUA_TTABLE);
    const lua_Unsigned length = lua_rawlen(L, list);
    return (pwg_index)MIN(length, INT32_MAX);
}

/* (shares, fraction) gives the list of cells, from the largest share down. */
static int core_mark_bulk(lua_State *L) {
    const pwg_index count = length_of(L, 1);
    const double fraction = luaL_checknumber(L, 2);
    double *shares = bind_scratch(L, (size_t)count, sizeof *shares);
    pwg_index *cells = bind_scratch(L, (size_t)count, sizeof *cells), marked = 0;
    for (pwg_index i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        shares[i] = lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
    bind_check(L, pwg_mark_bulk(count, shares, fraction, &marked, cells), "wg.mark");
    lua_createtable(L, marked, 0);
    for (pwg_index i = 0; i < marked; i++) {
        lua_pushinteger(L, cells[i] + 1);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static void push_parents(lua_State *L, const pwg_index *children, pwg_index count) {
    lua_createtable(L, count, 0);
    for (pwg_index cell = 0, child = 0; cell < count; cell++)
        for (pwg_index i = 0; i < children[cell]; i++) {
            lua_pushinteger(L, cell + 1);
            lua_rawseti(L, -2, ++child);
        }
}

/* (mesh, cells) gives the new mesh, and the parent of each of its cells. */
static int core_refine_graded(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    const pwg_index count = length_of(L, 2), parent_count = mesh->cell_count;
    const pwg_index *cells = bind_indices(L, 2, count);
    pwg_index *children = bind_scratch(L, (size_t)parent_count, sizeof *children);
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *refined = NULL;
    const pwg_status status = pwg_mesh_refine_graded(mesh, count, cells, children, &refined);
    bind_finish_mesh(L, handle, refined, status, "mesh:refine_graded");
    push_parents(L, children, parent_count);
    return 2;
}

static int core_mesh_of(lua_State *L) {
    const pwg_solution *solution = bind_object(L, 1, SOLUTION_CLASS);
    bind_handle *handle = bind_new_mesh(L);
    handle->object = mesh_retain(pwg_space_mesh(pwg_solution_space(solution)));
    return 1;
}

/* Whether the engine has failed, since the last call, at a limit of memory or of precision. */
static int core_hit_limit(lua_State *L) {
    const pwg_status status = bind_take_failure(L);
    lua_pushboolean(L,
                    status == PWG_ERR_MEMORY || status == PWG_ERR_MESH || status == PWG_ERR_SOLVER);
    return 1;
}

void bind_open_adapt(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"estimate", core_estimate},           {"mark_bulk", core_mark_bulk},
        {"refine_graded", core_refine_graded}, {"mesh_of", core_mesh_of},
        {"hit_limit", core_hit_limit},         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
