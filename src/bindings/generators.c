/* Meshes from the built-in grids and from Lua tables. */
#include "bindings/bind.h"
#include "mesh/draft.h"

typedef pwg_status grid_maker(const pwg_index *, const char *, const double *, const double *,
                              pwg_mesh **);

/* (n, cells, from, to) */
static int make_grid(lua_State *L, grid_maker *make, const char *what) {
    const vec3 steps = bind_point(L, 1), from = bind_point(L, 3), to = bind_point(L, 4);
    const char *cells = bind_text(L, 2);
    pwg_index n[3];
    for (int axis = 0; axis < 3; axis++)
        n[axis] = (pwg_index)fmax(0, fmin(steps.at[axis], INT32_MAX));
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *mesh = NULL;
    const pwg_status status = make(n, cells, from.at, to.at, &mesh);
    return bind_finish_mesh(L, handle, mesh, status, what);
}

static int core_rectangle(lua_State *L) {
    return make_grid(L, pwg_mesh_rectangle, "wg.mesh.rectangle");
}

static int core_box(lua_State *L) {
    return make_grid(L, pwg_mesh_box, "wg.mesh.box");
}

static pwg_index list_length(lua_State *L, int index) {
    luaL_checktype(L, index, LUA_TTABLE);
    const lua_Unsigned length = lua_rawlen(L, index);
    luaL_argcheck(L, length < INT32_MAX, index, "the list is too long");
    return (pwg_index)length;
}

static const pwg_index *read_indices(lua_State *L, int index) {
    const pwg_index count = list_length(L, index);
    pwg_index *indices = bind_scratch(L, (size_t)count, sizeof *indices);
    for (pwg_index i = 0; i < count; i++) {
        lua_rawgeti(L, index, i + 1);
        indices[i] = (pwg_index)lua_tointeger(L, -1);
        lua_pop(L, 1);
    }
    return indices;
}

/* (dim, coordinates, cell_start, loop_start, loop_vertices, glue): flat lists that count from 0 */
static int core_new_mesh(lua_State *L) {
    const int dim = luaL_checkinteger(L, 1) == 2 ? 2 : 3;
    mesh_draft draft = {.dim = dim, .glue = lua_toboolean(L, 6)};
    const pwg_index count = list_length(L, 2);
    double *coordinates = bind_scratch(L, (size_t)count, sizeof *coordinates);
    for (pwg_index i = 0; i < count; i++) {
        lua_rawgeti(L, 2, i + 1);
        coordinates[i] = lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
    const pwg_index *cell_start = read_indices(L, 3), *loop_start = read_indices(L, 4);
    const pwg_index *loop_vertices = read_indices(L, 5);
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *mesh = NULL;
    const pwg_status filled =
        draft_add_arrays(&draft, count / dim, coordinates, list_length(L, 3) - 1, cell_start,
                         loop_start, loop_vertices);
    const pwg_status status = draft_finish(&draft, filled, &mesh);
    return bind_finish_mesh(L, handle, mesh, status, "wg.mesh.new");
}

void bind_open_generators(lua_State *L) {
    static const luaL_Reg functions[] = {{"rectangle", core_rectangle},
                                         {"box", core_box},
                                         {"new_mesh", core_new_mesh},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
