/* Memory stays flat over many solves in one Lua state that never calls collectgarbage. Lua counts
 * its own bytes, and the engine's are all the others that malloc has given out. */
#include "lua_host.h"

#include <malloc.h>

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void);
#define allocated_bytes __sanitizer_get_current_allocated_bytes
#else
static size_t allocated_bytes(void) {
    const struct mallinfo2 info = mallinfo2();
    return info.uordblks + info.hblkhd;
}
#endif

static const double MEGABYTE = 1e6;

typedef struct usage {
    double lua, engine;
} usage;

static usage measure(lua_State *L) {
    const double lua = 1024.0 * lua_gc(L, LUA_GCCOUNT) + lua_gc(L, LUA_GCCOUNTB);
    return (usage){lua, (double)allocated_bytes() - lua};
}

/* The most above `start` after any of these calls of the function on top of the stack. */
static usage peak_of(lua_State *L, int rounds, usage start) {
    usage peak = {0, 0};
    for (int round = 0; round < rounds; round++) {
        lua_pushvalue(L, -1);
        lua_pushinteger(L, round);
        CHECK_THAT(lua_pcall(L, 1, 0, 0) == LUA_OK, "%s", lua_tostring(L, -1));
        const usage now = measure(L);
        peak = (usage){fmax(peak.lua, now.lua - start.lua),
                       fmax(peak.engine, now.engine - start.engine)};
    }
    return peak;
}

/* `code` returns the function for one round. The last fifth of the rounds may take no more than
 * the first, give or take where the collections fall, and the engine never more than `most`. */
static void check_flat(const char *name, int mode, int rounds, double most, const char *code) {
    lua_State *L = open_state();
    lua_gc(L, mode, 0, 0, 0);
    run_lua(L, code);
    peak_of(L, 1, measure(L)); /* the libraries make their buffers */
    const usage start = measure(L), early = peak_of(L, rounds / 5, start);
    const usage middle = peak_of(L, 3 * rounds / 5, start), late = peak_of(L, rounds / 5, start);
    printf("%s, %d rounds: Lua %.2f then %.2f MB, the engine %.2f then %.2f MB\n", name, rounds,
           early.lua / MEGABYTE, late.lua / MEGABYTE, early.engine / MEGABYTE,
           late.engine / MEGABYTE);
    CHECK(early.engine > 0);
    CHECK(fmax(early.engine, fmax(middle.engine, late.engine)) < most);
    CHECK(late.engine < early.engine + most / 20);
    CHECK(late.lua < early.lua + most / 20);
    lua_close(L);
}

/* Each kind of datum in turn; some solves fail, and some solutions are probed. */
static const char SOLVES[] =
    "local sources = { 1, 'sin(x)', function(x) return x end, wg.per_cell { 1, 2 } }\n"
    "return function(i)\n"
    "  local mesh = wg.mesh.rectangle { n = { 2, 1 } }\n"
    "  sol = wg.solve { mesh = mesh, degree = 0, source = sources[i % 4 + 1] }\n"
    "  if i % 7 == 0 then assert(sol:value(0.5, 0.5) > 0) end\n"
    "  if i % 9 == 0 then assert(not pcall(wg.solve, { mesh = mesh, source = error })) end\n"
    "end";

/* Objects that live for a while grow old, and nothing closes these systems. */
static const char SYSTEMS[] = "local space, recent = wg.space(wg.mesh.rectangle { n = 12 }), {}\n"
                              "return function(i)\n"
                              "  recent[i % 4] = space:assemble { source = 1 }\n"
                              "  recent[i % 4]:solve()\n"
                              "end";

/* Lua allocates next to nothing here, so its own pace would never bring a collection. */
static const char MESHES[] = "local mesh, recent = wg.mesh.rectangle { n = 24 }, {}\n"
                             "return function(i) recent[i % 4] = mesh:glue() end";

int main(void) {
    check_flat("solves", LUA_GCINC, 10000, 2 * MEGABYTE, SOLVES);
    check_flat("solves, generational", LUA_GCGEN, 2000, 2 * MEGABYTE, SOLVES);
    for (int mode = LUA_GCGEN; mode <= LUA_GCINC; mode++) {
        check_flat("systems", mode, 100, 6 * MEGABYTE, SYSTEMS);
        check_flat("meshes", mode, 100, 3 * MEGABYTE, MESHES);
    }
    return EXIT_SUCCESS;
}
