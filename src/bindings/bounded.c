/* Functions that must end. Each runs on a Lua thread of its own, so the host's hook stays. */
#include "bindings/bind.h"

enum { MAX_STEPS = 1000000, MAX_ARGUMENTS = 4 };

static void stop(lua_State *thread, lua_Debug *event) {
    (void)event;
    luaL_error(thread, "an expression is limited to %d steps at a point; give a function",
               MAX_STEPS);
}

static int call_bounded(lua_State *L) {
    lua_State *thread = lua_tothread(L, lua_upvalueindex(2));
    lua_settop(L, MAX_ARGUMENTS);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_xmove(L, thread, 1 + MAX_ARGUMENTS);
    lua_sethook(thread, stop, LUA_MASKCOUNT, MAX_STEPS);
    const int status = lua_pcall(thread, MAX_ARGUMENTS, 1, 0);
    lua_xmove(thread, L, 1);
    return status == LUA_OK ? 1 : lua_error(L);
}

/* (f) gives f(x, y, z, t) with a limit on its steps. f must have no way to catch an error. */
static int core_bounded(lua_State *L) {
    lua_settop(L, 1);
    lua_newthread(L);
    lua_pushcclosure(L, call_bounded, 2);
    return 1;
}

void bind_open_bounded(lua_State *L) {
    lua_pushcfunction(L, core_bounded);
    lua_setfield(L, -2, "bounded");
}
