/* Meshes from and to files. */
#include "bindings/bind.h"
#include "polywg/mesh_io.h"

/* (path) */
static int core_read_mesh(lua_State *L) {
    const char *path = bind_text(L, 1);
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *mesh = NULL;
    const pwg_status status = pwg_mesh_read(path, 0, &mesh);
    return bind_finish_mesh(L, handle, mesh, status, "wg.mesh.read");
}

void bind_open_mesh_files(lua_State *L) {
    static const luaL_Reg functions[] = {{"read_mesh", core_read_mesh}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
