/* A host of the Lua module, for the C tests. */
#ifndef PWG_TESTS_LUA_HOST_H
#define PWG_TESTS_LUA_HOST_H

#include "check.h"
#include "polywg/lua.h"

#include <lauxlib.h>
#include <lualib.h>

/* A new state with the standard libraries, and the module as `wg`. */
static inline lua_State *open_state(void) {
    lua_State *L = luaL_newstate();
    CHECK(L);
    luaL_openlibs(L);
    luaL_requiref(L, "polywg", luaopen_polywg, 0);
    lua_setglobal(L, "wg");
    return L;
}

/* Leaves the results of the code on the stack. */
static inline void run_lua(lua_State *L, const char *code) {
    CHECK_THAT(luaL_dostring(L, code) == LUA_OK, "%s", lua_tostring(L, -1));
}

#endif
