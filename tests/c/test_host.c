/* Objects pass both ways between a host and its Lua states. */
#include "check.h"
#include "polywg/polywg.h"

#include <lauxlib.h>
#include <lualib.h>
#include <stdbool.h>
#include <string.h>

static void *allocate(void *is_full, void *block, size_t old_size, size_t size) {
    (void)old_size;
    if (size > 0)
        return *(bool *)is_full ? NULL : realloc(block, size);
    free(block);
    return NULL;
}

static void open_module(lua_State *L) {
    luaL_openlibs(L);
    luaL_requiref(L, "wg", luaopen_polywg, 1);
    lua_settop(L, 0);
}

/* The values on the stack are the script's `...`, and its results replace them. */
static void run(lua_State *L, const char *script) {
    CHECK(luaL_loadstring(L, script) == LUA_OK);
    lua_insert(L, 1);
    CHECK_THAT(lua_pcall(L, lua_gettop(L) - 1, LUA_MULTRET, 0) == LUA_OK, "%s",
               lua_tostring(L, -1));
}

static void check_refusal(lua_State *L, int index, const char *message) {
    pwg_solution *solution = NULL;
    const int top = lua_gettop(L);
    CHECK(pwg_lua_to_solution(L, index, &solution) == PWG_ERR_ARGUMENT);
    CHECK_THAT(strcmp(pwg_error_message(), message) == 0, "%s", pwg_error_message());
    CHECK(!solution && lua_gettop(L) == top);
}

static void make_in_one_state(pwg_mesh **mesh, pwg_space **space, pwg_solution **solution) {
    lua_State *L = luaL_newstate();
    open_module(L);
    run(L, "local mesh = wg.mesh.rectangle { n = 3 }\n"
           "local sol = wg.solve { mesh = mesh, diffusion = function() return 2 end,\n"
           "  dirichlet = function(x, y) return x * y end }\n"
           "return mesh, wg.space(mesh, 2), sol, 'text'");
    CHECK_OK(pwg_lua_to_mesh(L, 1, mesh));
    CHECK_OK(pwg_lua_to_space(L, 2, space));
    CHECK_OK(pwg_lua_to_solution(L, -2, solution));
    check_refusal(L, -1, "expected a solution, got string");
    check_refusal(L, 1, "expected a solution, got userdata");
    check_refusal(L, 5, "expected a solution, got no value");
    check_refusal(L, -5, "expected a solution, got no value");
    lua_close(L);
}

int main(void) {
    pwg_mesh *mesh = NULL;
    pwg_space *space = NULL;
    pwg_solution *solution = NULL;
    bool is_full = false;
    make_in_one_state(&mesh, &space, &solution);

    lua_State *L = lua_newstate(allocate, &is_full);
    CHECK(pwg_lua_push_mesh(L, mesh) == PWG_ERR_ARGUMENT && lua_gettop(L) == 0);
    CHECK(strstr(pwg_error_message(), "not open"));
    open_module(L);
    is_full = true;
    CHECK(pwg_lua_push_mesh(L, mesh) == PWG_ERR_MEMORY && lua_gettop(L) == 0);
    is_full = false;

    CHECK_OK(pwg_lua_push_mesh(L, mesh));
    CHECK_OK(pwg_lua_push_space(L, space));
    CHECK_OK(pwg_lua_push_solution(L, solution));
    pwg_mesh_release(mesh);
    pwg_space_release(space);
    pwg_solution_release(solution);
    run(L, "local mesh, space, sol = ...\n"
           "return mesh:info().cells, space:project(sol):integral(), sol:flux_density(0.5, 0.25)");
    CHECK(lua_tointeger(L, 1) == 9);
    CHECK_NEAR(lua_tonumber(L, 2), 0.25, 1e-13);
    CHECK_NEAR(lua_tonumber(L, 3), -0.5, 1e-13);
    lua_close(L);
    return EXIT_SUCCESS;
}
