/* Meshes from and to files. */
#include "bindings/bind.h"
#include "polywg/mesh_io.h"

/* (path, glue) */
static int core_read_mesh(lua_State *L) {
    const char *path = bind_text(L, 1);
    const unsigned flags = lua_toboolean(L, 2) ? PWG_READ_GLUE : 0;
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *mesh = NULL;
    const pwg_status status = pwg_mesh_read(path, flags, &mesh);
    return bind_finish_mesh(L, handle, mesh, status, "wg.mesh.read");
}

/* (mesh, path) */
static int core_write_mesh(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    bind_check(L, pwg_mesh_write(mesh, bind_text(L, 2)), "mesh:write");
    return 0;
}

/* (mesh, name) */
static int core_mesh_field(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    const pwg_index cells = pwg_mesh_cell_count(mesh);
    const double *values = NULL;
    int components = 0;
    bind_check(L, pwg_mesh_field(mesh, bind_text(L, 2), &components, &values), "mesh:field");
    if (components == 1) {
        bind_push_numbers(L, values, cells);
        return 1;
    }
    lua_createtable(L, cells, 0);
    for (pwg_index cell = 0; cell < cells; cell++) {
        bind_push_numbers(L, values + (pwg_size)cell * components, components);
        lua_rawseti(L, -2, cell + 1);
    }
    return 1;
}

/* (mesh) */
static int core_mesh_fields(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    lua_newtable(L);
    for (pwg_index i = 0; pwg_mesh_field_name(mesh, i); i++) {
        lua_pushstring(L, pwg_mesh_field_name(mesh, i));
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

void bind_open_mesh_files(lua_State *L) {
    static const luaL_Reg functions[] = {{"read_mesh", core_read_mesh},
                                         {"write_mesh", core_write_mesh},
                                         {"mesh_field", core_mesh_field},
                                         {"mesh_fields", core_mesh_fields},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
