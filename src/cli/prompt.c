/* What the prompt, which is lua/polywg/prompt.lua, needs of the terminal and the system. */
#include "cli/cli.h"
#include "cli/editor.h"
#include "cli/keyboard.h"

#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool typed, edited;

/* Calls the second argument of `read`. */
static completion complete(void *context, const char *line, size_t length) {
    lua_State *L = context;
    lua_settop(L, 2);
    lua_pushvalue(L, 2);
    lua_pushlstring(L, line, length);
    if (lua_pcall(L, 1, 2, 0) != LUA_OK)
        return (completion){.listing = lua_tostring(L, -1)};
    return (completion){lua_tostring(L, -2), lua_tostring(L, -1)};
}

static bool push_edited_line(lua_State *L, const char *prompt) {
    const char *line = editor_read(prompt, complete, L);
    if (line) {
        const size_t length = strlen(line);
        lua_pushlstring(L, line, length - (length > 0 && line[length - 1] == '\n'));
    }
    return line != NULL;
}

/* A pipe goes through stdio, where io.read finds the lines that follow. */
static int next_byte(void) {
    if (!typed)
        return getchar();
    int key = KEY_NONE;
    while (key == KEY_NONE && !interrupt_pending())
        key = keyboard_next();
    return key < 0 || key == KEY_END ? EOF : key;
}

static bool push_plain_line(lua_State *L, const char *prompt) {
    fputs(prompt, stdout);
    fflush(stdout);
    luaL_Buffer line;
    luaL_buffinit(L, &line);
    int byte = 0;
    while ((byte = next_byte()) != EOF && byte != '\n')
        luaL_addchar(&line, (char)byte);
    luaL_pushresult(&line);
    return byte == '\n' || (lua_rawlen(L, -1) > 0 && !interrupt_pending());
}

/* Ctrl-C drops what was typed ahead too, and may have broken off a read or a write. */
static bool take_interrupt(void) {
    if (!interrupt_pending())
        return false;
    interrupt_clear();
    keyboard_discard();
    clearerr(stdin);
    clearerr(stdout);
    return true;
}

/* (prompt, completer) gives a line; or nil, and whether that is because of Ctrl-C. */
static int console_read(lua_State *L) {
    const char *prompt = luaL_checkstring(L, 1);
    if (edited ? push_edited_line(L, prompt) : push_plain_line(L, prompt))
        return 1;
    putchar('\n');
    lua_pushnil(L);
    lua_pushboolean(L, take_interrupt());
    return 2;
}

static int console_ahead(lua_State *L) {
    size_t length = 0;
    const char *text = typed ? keyboard_ahead(&length) : "";
    lua_pushlstring(L, text, length);
    return 1;
}

static int console_remember(lua_State *L) {
    if (edited)
        editor_remember(luaL_checkstring(L, 1));
    return 0;
}

/* (f, ...) calls f so that Ctrl-C can stop it, and prints its error. */
static int console_run(lua_State *L) {
    cli_call(L, lua_gettop(L) - 1, 0);
    take_interrupt();
    return 0;
}

static int console_report(lua_State *L) {
    cli_report(L, LUA_ERRSYNTAX);
    return 0;
}

static int console_style(lua_State *L) {
    lua_newtable(L);
    lua_pushinteger(L, terminal_width(STDOUT_FILENO));
    lua_setfield(L, -2, "width");
    lua_pushboolean(L, terminal_has_colour(STDOUT_FILENO));
    lua_setfield(L, -2, "colour");
    return 1;
}

/* (pattern) gives the paths that match, those of folders with a slash at the end. */
static int console_paths(lua_State *L) {
    glob_t found = {0};
    glob(luaL_checkstring(L, 1), GLOB_MARK, NULL, &found);
    lua_newtable(L);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        lua_pushstring(L, found.gl_pathv[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    globfree(&found);
    return 1;
}

/* (path) makes an empty file that only the user can read, unless there is one. */
static int console_create_private(lua_State *L) {
    const int file = open(luaL_checkstring(L, 1), O_WRONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
    if (file >= 0)
        close(file);
    return 0;
}

static const luaL_Reg CONSOLE[] = {
    {"read", console_read},
    {"ahead", console_ahead},
    {"remember", console_remember},
    {"run", console_run},
    {"report", console_report},
    {"style", console_style},
    {"paths", console_paths},
    {"create_private", console_create_private},
    {NULL, NULL},
};

void cli_load_prompt(lua_State *L) {
    lua_getglobal(L, "require");
    lua_pushliteral(L, "polywg.prompt");
    lua_call(L, 1, 1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, CONSOLE);
}

bool cli_prompt(lua_State *L, bool greets) {
    typed = isatty(STDIN_FILENO);
    const bool editable = typed && isatty(STDOUT_FILENO);
    edited = editable && editor_open();
    if (greets && editable) {
        puts(edited ? "help() shows the manual. Tab completes, Ctrl-C stops, Ctrl-D leaves."
                    : "help() shows the manual. Ctrl-C stops, Ctrl-D leaves.\n"
                      "Editing, history and completion need libedit (libedit-dev).");
    }
    take_interrupt();
    lua_rawgetp(L, LUA_REGISTRYINDEX, CONSOLE);
    luaL_newlib(L, CONSOLE);
    lua_pushboolean(L, edited);
    lua_setfield(L, -2, "edits");
    return cli_report(L, lua_pcall(L, 1, 0, 0));
}
