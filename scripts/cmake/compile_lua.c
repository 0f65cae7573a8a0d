/* compile_lua SOURCE CHUNK_NAME OUTPUT: writes a module's bytecode, with its line numbers. Parsing
 * the Lua half would take as long as a small solve, at every start. */
#include <lauxlib.h>
#include <lualib.h>
#include <stdlib.h>

static const char *const SCRIPT = "local source, name, output = ...\n"
                                  "local text = assert(io.open(source, 'rb')):read 'a'\n"
                                  "local file = assert(io.open(output, 'wb'))\n"
                                  "assert(file:write(string.dump(assert(load(text, name)))))\n"
                                  "assert(file:close())";

int main(int count, char **words) {
    lua_State *L = luaL_newstate();
    if (!L)
        return EXIT_FAILURE;
    luaL_openlibs(L);
    luaL_loadstring(L, SCRIPT);
    for (int i = 1; i < count; i++)
        lua_pushstring(L, words[i]);
    const int status = lua_pcall(L, count - 1, 0, 0);
    if (status != LUA_OK)
        fprintf(stderr, "%s\n", lua_tostring(L, -1));
    lua_close(L);
    return status == LUA_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
