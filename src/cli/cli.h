/* The parts of the program `polywg`. */
#ifndef PWG_CLI_CLI_H
#define PWG_CLI_CLI_H

#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>

/* call.c */

/* Calls the function under `arguments` values. If it raises, prints the error and returns false. */
bool cli_call(lua_State *L, int arguments, int results);

/* Prints and pops the error on the stack unless `status` is LUA_OK. */
bool cli_report(lua_State *L, int status);

/* Starts a line on standard error: "polywg: " and the label, in that colour if it has colours. */
typedef enum cli_colour { CLI_RED = 31, CLI_YELLOW = 33 } cli_colour;
void cli_begin_message(const char *label, cli_colour colour);

/* cluster.c: all of these do nothing without a launcher. */

/* Reports a failure itself. */
bool cluster_join(void);
void cluster_open(lua_State *L);

/* Waits for the other ranks to end. If this one or any other has failed, it does not return. */
void cluster_leave(const char *failure);

/* interrupt.c: Ctrl-C sets a flag. Lua code that is under way then raises until it has ended. */

/* If the program is `ending` with the code, it waits only briefly for that code to stop. */
void interrupt_catch(lua_State *L, bool ending);

/* Sets the thread that Ctrl-C stops, or NULL for none, and returns the one before. */
lua_State *interrupt_aim(lua_State *thread);
bool interrupt_pending(void);
void interrupt_clear(void);

/* Ends the process by the signal, so that a shell's loop around it ends too. */
void interrupt_exit(void);

/* progress.c */

/* Lets Ctrl-C stop the engine. If `live`, long work shows on standard error, should that be a
 * terminal. If `logged`, every stage gets a line there. */
void progress_open(lua_State *L, bool live, bool logged);

/* Clears the line of progress, for other output. */
void progress_hide(void);

/* No work is under way, whatever a coroutine that was left in the midst of some may think. */
void progress_reset(void);

/* prompt.c */

/* Call this before any script runs, which might give `table` or `load` another meaning. */
void cli_load_prompt(lua_State *L);

/* Reads, runs and prints until the input ends. False if the prompt itself failed. */
bool cli_prompt(lua_State *L, bool greets);

/* terminal.c */

/* Whether the file is a terminal that knows escape sequences. */
bool terminal_is_smart(int file);
bool terminal_has_colour(int file);
int terminal_width(int file);

#endif
