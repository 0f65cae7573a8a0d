/* Under a limit on memory, what is too large is refused with the limit's name, and work goes on. */
#include "check.h"
#include "polywg/lua.h"
#include "polywg/polywg.h"

#include <lauxlib.h>
#include <lualib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static const char SET_UP[] = "function read(text)\n"
                             "  assert(io.open('mesh', 'w')):write(text):close()\n"
                             "  return wg.mesh.read 'mesh'\n"
                             "end\n"
                             "square, cubes = wg.mesh.rectangle{ n = 2 }, wg.mesh.box{ n = 6 }\n"
                             "fine = wg.mesh.rectangle{ n = 300 }\n"
                             "wg.solve{ mesh = wg.mesh.rectangle{ n = 30 }, degree = 0 }";

typedef struct refusal {
    const char *code, *message;
} refusal;

static const refusal WITH_2_GB[] = {
    {"wg.mesh.box{ n = 100000 }", "n asks for 1e+15 cells, and the limit is 8e+07"},
    {"wg.solve{ mesh = square, degree = 1000 }", "from 0 to 6 in 2D"},
    {"read '$MeshFormat\\n2.2 0 8\\n$EndMeshFormat\\n$Nodes\\n1000000000000\\n1 0 0 0\\n'",
     "the file is too short: expected the number of nodes to be within the limit of 1,"},
    {"wg.solve{ mesh = square, source = ('('):rep(1e5) .. 'x' .. (')'):rep(1e5) }",
     "nesting beyond the limit of 200 levels"},
    {"wg.mesh.box{ n = 150 }", "the limit on address space"},
    {"wg.mesh.rectangle{ n = 5000 }", "the limit on address space"},
    {"square:extrude{ height = 1, layers = 1e6 }", "the limit on address space"},
    {"read '# vtk DataFile Version 3.0\\nlarge\\nASCII\\nDATASET STRUCTURED_POINTS\\n"
     "DIMENSIONS 300 300 300'",
     "the limit on address space"},
    {"local n = 0 read('# vtk DataFile Version 3.0\\nmany\\nASCII\\nDATASET STRUCTURED_POINTS\\n"
     "DIMENSIONS 2 2 1 CELL_DATA 1 FIELD f 10001\\n' ..\n"
     "('a# 1 1 int\\n1\\n'):rep(10001):gsub('#', function() n = n + 1 return n end))",
     "a mesh is limited to 10000 fields"},
    {"local file <close> = io.open('mesh', 'w') file:seek('set', 3e9) file:write 'x':flush()\n"
     "wg.mesh.read 'mesh'",
     "the file needs about 3 GB"},
};

static const refusal WITH_40_MB[] = {
    {"fine:refine()", "the refined mesh needs about"},
    {"read('v 0 0\\nv 1 0\\nv 0 1\\ng' .. (' a'):rep(1e4) .. ('\\nf 1 2 3'):rep(1e4))",
     "a list needs about"},
};

static void run(lua_State *L, const char *code) {
    CHECK_THAT(luaL_dostring(L, code) == LUA_OK, "%s", lua_tostring(L, -1));
}

/* The room is beyond what is mapped, which depends on the threads and on the sanitizers. */
static void leave_room(double bytes) {
    char line[128];
    struct rlimit limit;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fgets(line, sizeof line, file) && fclose(file) == 0);
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = (rlim_t)(strtod(line, NULL) * (double)sysconf(_SC_PAGESIZE) + bytes);
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

static void check_refusals(lua_State *L, double room, const refusal *refusals, size_t count) {
    leave_room(room);
    for (const refusal *next = refusals; next < refusals + count; next++) {
        CHECK_THAT(luaL_dostring(L, next->code) != LUA_OK, "%s is not refused", next->code);
        CHECK_THAT(strstr(lua_tostring(L, -1), next->message), "%s", lua_tostring(L, -1));
        run(L, "assert(wg.solve{ mesh = square, source = 1 }:integral() > 0.03)");
    }
}

/* OpenBLAS would wait for ever for its buffer. Another BLAS may not need one. */
static void check_blas_ends(lua_State *L) {
    leave_room(1e8);
    alarm(300);
    if (luaL_dostring(L, "wg.solve{ mesh = cubes, source = 1, solver = 'direct' }") != LUA_OK)
        CHECK_THAT(strstr(lua_tostring(L, -1), "out of memory"), "%s", lua_tostring(L, -1));
    leave_room(2e9 + 2e8 * (double)sysconf(_SC_NPROCESSORS_ONLN));
    run(L, "wg.solve{ mesh = cubes, source = 1, solver = 'direct' }");
}

int main(void) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "wg", luaopen_polywg, 1);
    run(L, SET_UP);
    check_refusals(L, 2e9, WITH_2_GB, sizeof WITH_2_GB / sizeof *WITH_2_GB);
    check_refusals(L, 4e7, WITH_40_MB, sizeof WITH_40_MB / sizeof *WITH_40_MB);
    check_blas_ends(L);
    lua_close(L);
    CHECK(remove("mesh") == 0);
    return EXIT_SUCCESS;
}
