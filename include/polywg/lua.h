/* The Lua module, for a host with its own Lua 5.4 state:
 * luaL_requiref(L, "polywg", luaopen_polywg, 0). */
#ifndef POLYWG_LUA_H
#define POLYWG_LUA_H

#include "polywg/status.h"

struct lua_State;

PWG_API int luaopen_polywg(struct lua_State *L);

#endif
