/* The parts of the program `polywg`. */
#ifndef PWG_CLI_CLI_H
#define PWG_CLI_CLI_H

#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>

/* Calls the function under `arguments` values. If it raises, prints the error and returns false. */
bool cli_call(lua_State *L, int arguments, int results);

/* Prints and pops the error on the stack unless `status` is LUA_OK. */
bool cli_report(lua_State *L, int status);

/* Reads, runs and prints until the input ends. */
void cli_prompt(lua_State *L);

#endif
