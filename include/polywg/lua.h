/* The Lua module, for a host with its own Lua 5.4 state:
 * luaL_requiref(L, "polywg", luaopen_polywg, 0). */
#ifndef POLYWG_LUA_H
#define POLYWG_LUA_H

#include "polywg/solution.h"

struct lua_State;

PWG_API int luaopen_polywg(struct lua_State *L);

/* The object at `index` of the stack, as a new reference: the caller releases it, and it outlives
 * the Lua state. Any other value gives PWG_ERR_ARGUMENT. */
PWG_API pwg_status pwg_lua_to_mesh(struct lua_State *L, int index, pwg_mesh **mesh);
PWG_API pwg_status pwg_lua_to_space(struct lua_State *L, int index, pwg_space **space);
PWG_API pwg_status pwg_lua_to_solution(struct lua_State *L, int index, pwg_solution **solution);

/* Pushes the object, with a reference of Lua's own, on a state that has the module open. A failure
 * pushes nothing, and raises no Lua error. */
PWG_API pwg_status pwg_lua_push_mesh(struct lua_State *L, const pwg_mesh *mesh);
PWG_API pwg_status pwg_lua_push_space(struct lua_State *L, const pwg_space *space);
PWG_API pwg_status pwg_lua_push_solution(struct lua_State *L, const pwg_solution *solution);

#endif
