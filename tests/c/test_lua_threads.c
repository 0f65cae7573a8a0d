/* Two threads of a host, each with its own Lua state, go from a mesh to a file at once. They get
 * every bit of a lone run's results, and their own error messages. */
#include "lua_host.h"

#include <pthread.h>
#include <stdbool.h>
#include <string.h>

enum { HOSTS = 2, ROUNDS = 3 };

/* The two hosts have different problems, so that anything shared would show. */
static const char WORK[] =
    "local results, path = {}, 'host' .. host .. '.vtu'\n"
    "local meshes = {\n"
    "  wg.mesh.rectangle { n = 12 + host, cells = 'hexagon' }:agglomerate { cells = 60 },\n"
    "  wg.mesh.box { n = { 2, 2, 2 + host }, cells = 'wedge' }:refine { 1 },\n"
    "}\n"
    "local ok, mesh = pcall(function() -- these need optional libraries\n"
    "  local domain = wg.domain.disk {} - wg.domain.disk { radius = 0.3, segments = 9 }\n"
    "  return wg.mesh.voronoi { domain = domain, cells = 40, seed = host, lloyd = 2 }\n"
    "end)\n"
    "assert(ok or mesh:find 'install', mesh)\n"
    "meshes[3] = ok and mesh or nil\n"
    "for _, mesh in ipairs(meshes) do\n"
    "  local sol = wg.solve { mesh = mesh, diffusion = '2 + x * y', dirichlet = host,\n"
    "    source = function(x, y) return math.exp(x + host * y) end }\n"
    "  sol:write(path, { subdivide = 1 })\n"
    "  local file <close> = assert(io.open(path, 'rb'))\n"
    "  local _, message = pcall(sol.flux, sol, 'side' .. host)\n"
    "  results[#results + 1] = message .. file:read 'a' .. string.pack('ddd', sol:integral(),\n"
    "    sol:info().residual, sol:errors { exact = 'x' }.energy)\n"
    "end\n"
    "return table.concat(results)";

typedef struct host {
    int number;
    lua_State *alone; /* with the results of the lone run on top */
    pthread_barrier_t *start;
    pthread_t thread;
} host;

static lua_State *work(int number) {
    lua_State *L = open_state();
    lua_pushinteger(L, number);
    lua_setglobal(L, "host");
    run_lua(L, WORK);
    return L;
}

static bool same_results(lua_State *a, lua_State *b) {
    size_t size = 0, other_size = 0;
    const char *text = lua_tolstring(a, -1, &size), *other = lua_tolstring(b, -1, &other_size);
    return size == other_size && memcmp(text, other, size) == 0;
}

static void *work_repeatedly(void *context) {
    const host *self = context;
    for (int round = 0; round < ROUNDS; round++) {
        pthread_barrier_wait(self->start);
        lua_State *L = work(self->number);
        CHECK(same_results(L, self->alone));
        lua_close(L);
    }
    return NULL;
}

int main(void) {
    pthread_barrier_t start;
    host hosts[HOSTS];
    CHECK(pthread_barrier_init(&start, NULL, HOSTS) == 0);
    for (int i = 0; i < HOSTS; i++)
        hosts[i] = (host){.number = i + 1, .alone = work(i + 1), .start = &start};
    CHECK(!same_results(hosts[0].alone, hosts[1].alone));
    for (int i = 0; i < HOSTS; i++)
        CHECK(pthread_create(&hosts[i].thread, NULL, work_repeatedly, &hosts[i]) == 0);
    for (int i = 0; i < HOSTS; i++) {
        CHECK(pthread_join(hosts[i].thread, NULL) == 0);
        lua_close(hosts[i].alone);
    }
    pthread_barrier_destroy(&start);
    return EXIT_SUCCESS;
}
