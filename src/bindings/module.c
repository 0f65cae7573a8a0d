/* Opens the module: the C half as `polywg.core`, then the Lua half on top of it. */
#include "bindings/bind.h"
#include "bindings/embedded.h"
#include "polywg/cluster.h"
#include "polywg/lua.h"
#include "polywg/threads.h"

static int core_fail(lua_State *L) {
    bind_fail(L, "%s", luaL_checkstring(L, 1));
}

/* "mesh", "solution" and so on for our objects, or nil. */
static int core_class_of(lua_State *L) {
    if (lua_type(L, 1) != LUA_TUSERDATA || luaL_getmetafield(L, 1, "__name") != LUA_TSTRING)
        return 0;
    luaL_gsub(L, lua_tostring(L, -1), "polywg.", "");
    return lua_rawequal(L, -1, -2) ? 0 : 1;
}

/* ([count]) gives the number now. */
static int core_threads(lua_State *L) {
    if (!lua_isnoneornil(L, 1))
        bind_check(L, pwg_threads_set((int)luaL_checkinteger(L, 1)), "wg.threads");
    lua_pushinteger(L, pwg_threads());
    return 1;
}

static int open_core(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"fail", core_fail}, {"class_of", core_class_of}, {"threads", core_threads}, {NULL, NULL}};
    luaL_newlib(L, functions);
    lua_pushliteral(L, PWG_VERSION);
    lua_setfield(L, -2, "version");
    bind_set_integer(L, "rank", pwg_cluster_rank());
    bind_set_integer(L, "ranks", pwg_cluster_size());
    bind_open_mesh(L);
    bind_open_generators(L);
    bind_open_adapt(L);
    bind_open_data(L);
    bind_open_bounded(L);
    bind_open_space(L);
    bind_open_solution(L);
    bind_open_output(L);
    bind_open_evolution(L);
    bind_open_eigen(L);
    bind_open_domain(L);
    bind_open_mesh_files(L);
    return 1;
}

static int open_embedded(lua_State *L) {
    const embedded_module *module = lua_touserdata(L, lua_upvalueindex(1));
    const char *chunk_name = lua_pushfstring(L, "=[%s]", module->name);
    if (luaL_loadbufferx(L, (const char *)module->source, module->size, chunk_name, "bt") != LUA_OK)
        return lua_error(L);
    lua_call(L, 0, 1);
    return 1;
}

int luaopen_polywg(lua_State *L) {
    luaL_checkversion(L);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    lua_pushcfunction(L, open_core);
    lua_setfield(L, -2, "polywg.core");
    for (const embedded_module *module = EMBEDDED_MODULES; module->name; module++) {
        lua_pushlightuserdata(L, (void *)module);
        lua_pushcclosure(L, open_embedded, 1);
        lua_setfield(L, -2, module->name);
    }
    lua_getfield(L, -1, "polywg.init");
    lua_call(L, 0, 1);
    return 1;
}
