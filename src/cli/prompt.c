/* The interactive prompt. */
#include "cli/cli.h"

#include <string.h>

/* Pushes the next line, or returns false at the end of the input. */
static bool push_line(lua_State *L, const char *prompt) {
    fputs(prompt, stdout);
    fflush(stdout);
    int byte = getchar();
    if (byte == EOF)
        return false;
    luaL_Buffer line;
    luaL_buffinit(L, &line);
    for (; byte != EOF && byte != '\n'; byte = getchar())
        luaL_addchar(&line, (char)byte);
    luaL_addchar(&line, '\n');
    luaL_pushresult(&line);
    return true;
}

/* Compiles the text at index 1 behind `prefix`, and pushes the function or the message. */
static int load_entry(lua_State *L, const char *prefix) {
    lua_pushstring(L, prefix);
    lua_pushvalue(L, 1);
    lua_concat(L, 2);
    const int status = luaL_loadbufferx(L, lua_tostring(L, -1), lua_rawlen(L, -1), "=stdin", "t");
    lua_remove(L, -2);
    return status;
}

static bool ended_too_soon(lua_State *L, int status) {
    static const char MARK[] = "<eof>";
    const size_t length = status == LUA_ERRSYNTAX ? lua_rawlen(L, -1) : 0;
    return length >= strlen(MARK) && strcmp(lua_tostring(L, -1) + length - strlen(MARK), MARK) == 0;
}

/* Reads more lines until the text at index 1 is an expression, a statement or beyond hope. */
static int complete_entry(lua_State *L) {
    for (;;) {
        const int as_expression = load_entry(L, "return ");
        if (as_expression == LUA_OK)
            return LUA_OK;
        const bool open_expression = ended_too_soon(L, as_expression);
        const int status = load_entry(L, "");
        if (status == LUA_OK || !(open_expression || ended_too_soon(L, status)) ||
            !push_line(L, ">> "))
            return status;
        lua_replace(L, 2);
        lua_settop(L, 2);
        lua_concat(L, 2);
    }
}

static void run_and_print(lua_State *L) {
    const int function = lua_gettop(L);
    if (!cli_call(L, 0, LUA_MULTRET) || lua_gettop(L) < function)
        return;
    luaL_checkstack(L, LUA_MINSTACK, "too many results to print");
    lua_getglobal(L, "print");
    lua_insert(L, function);
    cli_call(L, lua_gettop(L) - function, 0);
}

void cli_prompt(lua_State *L) {
    for (lua_settop(L, 0); push_line(L, "> "); lua_settop(L, 0))
        if (cli_report(L, complete_entry(L)))
            run_and_print(L);
    putchar('\n');
}
