/* A host that opens the module in its own Lua state, lets a script state the problem, and gets the
 * solution back as a C handle.
 *     cc host.c $(pkg-config --cflags --libs polywg lua5.4) -lm */
#include <polywg/polywg.h>

#include <lauxlib.h>
#include <lualib.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A wall of two layers. The host sets `conductivity`. */
static const char SCRIPT[] = "local wg = require 'polywg'\n"
                             "return wg.solve {\n"
                             "  mesh = wg.mesh.rectangle { n = 8 },\n"
                             "  diffusion = function(x) return x < 0.5 and 1 or conductivity end,\n"
                             "  dirichlet = { left = 1, right = 0 },\n"
                             "}\n";

static void fail(const char *message) {
    fprintf(stderr, "host: %s\n", message);
    exit(EXIT_FAILURE);
}

static pwg_solution *run_script(double conductivity) {
    pwg_solution *solution = NULL;
    lua_State *L = luaL_newstate();
    if (!L)
        fail("out of memory");
    luaL_openlibs(L);
    luaL_requiref(L, "polywg", luaopen_polywg, 0);
    lua_pushnumber(L, conductivity);
    lua_setglobal(L, "conductivity");
    if (luaL_dostring(L, SCRIPT) != LUA_OK)
        fail(lua_tostring(L, -1));
    if (pwg_lua_to_solution(L, -1, &solution) != PWG_OK)
        fail(pwg_error_message());
    lua_close(L); /* the handle outlives the state */
    return solution;
}

int main(void) {
    double flux = 0;
    pwg_solution *solution = run_script(4);
    if (pwg_solution_flux(solution, "right", &flux) != PWG_OK)
        fail(pwg_error_message());
    pwg_solution_release(solution);
    printf("flux = %.6f\n", flux);
    return fabs(flux - 1 / (0.5 / 1 + 0.5 / 4)) < 1e-12 ? EXIT_SUCCESS : EXIT_FAILURE;
}
