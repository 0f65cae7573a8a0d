/* Runs Lua code, and reports its errors. */
#include "cli/cli.h"

#include <string.h>
#include <unistd.h>

enum { MOST_CALLERS = 10 };

/* Adds the lines of the user's code that led to the error, but none of the module's own. */
static int describe_error(lua_State *L) {
    if (interrupt_pending())
        lua_pushliteral(L, "interrupted");
    else if (lua_isstring(L, 1) || luaL_getmetafield(L, 1, "__tostring") != LUA_TNIL)
        luaL_tolstring(L, 1, NULL);
    else
        lua_pushfstring(L, "(the error is a %s value)", luaL_typename(L, 1));
    lua_Debug frame;
    for (int level = 1, shown = 0; shown < MOST_CALLERS && lua_getstack(L, level, &frame);
         level++) {
        lua_getinfo(L, "Sl", &frame);
        if (frame.currentline <= 0 || strncmp(frame.source, "=[polywg", strlen("=[polywg")) == 0)
            continue;
        const char *place = lua_pushfstring(L, "%s:%d:", frame.short_src, frame.currentline);
        const bool named = strstr(lua_tostring(L, -2), place) != NULL;
        lua_pop(L, 1);
        if (!named) {
            lua_pushfstring(L, "\n  from %s:%d", frame.short_src, frame.currentline);
            lua_concat(L, 2);
        }
        shown++;
    }
    return 1;
}

void cli_begin_message(const char *label, cli_colour colour) {
    progress_hide();
    fflush(stdout);
    if (terminal_has_colour(STDERR_FILENO))
        fprintf(stderr, "\033[1;%dmpolywg:%s\033[0m ", (int)colour, label);
    else
        fprintf(stderr, "polywg:%s ", label);
}

bool cli_report(lua_State *L, int status) {
    if (status == LUA_OK)
        return true;
    const char *message = lua_isstring(L, -1) ? lua_tostring(L, -1) : "unknown error";
    cluster_leave(message);
    cli_begin_message("", CLI_RED);
    fprintf(stderr, "%s\n", message);
    lua_pop(L, 1);
    return false;
}

bool cli_call(lua_State *L, int arguments, int results) {
    const int handler = lua_gettop(L) - arguments;
    lua_pushcfunction(L, describe_error);
    lua_insert(L, handler);
    interrupt_aim(L);
    const int status = lua_pcall(L, arguments, results, handler);
    interrupt_aim(NULL);
    progress_reset();
    if (interrupt_pending() && isatty(STDERR_FILENO))
        fputc('\n', stderr); /* after the terminal's ^C */
    lua_remove(L, handler);
    return cli_report(L, status);
}
