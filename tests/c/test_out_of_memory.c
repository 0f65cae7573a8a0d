/* Fails every allocation of some small jobs in turn: alone, and then with all that follow it. Each
 * failure must be an error about memory that leaks nothing, after which the job still works. */
#include "failing_memory.h"
#include "polywg/lua.h"
#include "polywg/polywg.h"

#include <lauxlib.h>
#include <limits.h>
#include <lualib.h>
#include <omp.h>
#include <string.h>
#include <unistd.h>

static int lowest_free_descriptor(void) {
    const int descriptor = dup(STDERR_FILENO);
    close(descriptor);
    return descriptor;
}

static pwg_status solve_and_write(const pwg_mesh *mesh, double *integral) {
    pwg_space *space = NULL;
    pwg_datum *source = NULL;
    pwg_problem *problem = NULL;
    pwg_system *system = NULL;
    pwg_solution *solution = NULL;
    pwg_status status = pwg_space_create(mesh, 0, &space);
    status = status ? status : pwg_datum_expression("1 + x * y", &source);
    status = status ? status : pwg_problem_create(&problem);
    if (status == PWG_OK)
        pwg_problem_set_source(problem, source);
    status = status ? status : pwg_problem_add_dirichlet(problem, NULL, source);
    status = status ? status : pwg_system_assemble(space, problem, &system);
    status = status ? status : pwg_system_solve(system, problem, NULL, &solution);
    status = status ? status : pwg_solution_integral(solution, NULL, integral);
    status = status ? status : pwg_solution_write(solution, "solution.vtu", 0, 0);
    remove("solution.vtu"); /* replacing it would wait for the disk */
    pwg_solution_release(solution);
    pwg_system_release(system);
    pwg_problem_release(problem);
    pwg_datum_release(source);
    pwg_space_release(space);
    return status;
}

static pwg_status run_in_c(const char *path, bool solves, double *result) {
    pwg_mesh *mesh = NULL;
    pwg_status status = pwg_mesh_read(path, 0, &mesh);
    if (status == PWG_OK)
        *result = pwg_mesh_measure(mesh);
    if (status == PWG_OK && solves)
        status = solve_and_write(mesh, result);
    pwg_mesh_release(mesh);
    return status;
}

static void test_fixture(const char *name, bool solves) {
    char path[PATH_MAX];
    double expected = 0, result = 0;
    snprintf(path, sizeof path, "%s/tests/fixtures/%s", getenv("POLYWG_ROOT"), name);
    const pwg_status plain = run_in_c(path, solves, &expected);
    if (plain == PWG_ERR_UNSUPPORTED)
        return;
    CHECK_OK(plain);
    long n = 1;
    for (bool failed = true; failed; n++)
        for (int stays_full = 0; stays_full < 2; stays_full++) {
            fail_call(n, stays_full);
            const pwg_status status = run_in_c(path, solves, &result);
            failed = stop_failing();
            CHECK_THAT(failed ? status == PWG_ERR_MEMORY &&
                                    strstr(pwg_error_message(), "out of memory")
                              : status == PWG_OK && result == expected,
                       "%s, call %ld: status %d: %s", name, n, status, pwg_error_message());
            CHECK_THAT(heap.block_count == 0, "%s, call %ld: a leak", name, n);
        }
    CHECK(n > 10);
    printf("%-24s %5ld allocations\n", name, n - 2);
}

static bool is_about_memory(lua_State *L) {
    const char *message = lua_tostring(L, -1);
    return message && (strstr(message, "out of memory") || strstr(message, "not enough memory"));
}

static lua_State *open_state(void) {
    lua_State *L = lua_newstate(allocate_for_lua, NULL);
    CHECK(L);
    luaL_openlibs(L);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    lua_pushcfunction(L, luaopen_polywg);
    lua_setfield(L, -2, "polywg");
    lua_pop(L, 1);
    return L;
}

/* What a finalized object held goes in a second round. */
static void collect(lua_State *L) {
    lua_settop(L, 1);
    lua_gc(L, LUA_GCCOLLECT);
    lua_gc(L, LUA_GCCOLLECT);
}

static int call_job(lua_State *L) {
    lua_pushvalue(L, 1);
    return lua_pcall(L, 0, 1, 0);
}

/* Lua may do without an allocation, and then the job must give its usual result. */
static void test_job(lua_State *L, const char *name) {
    if (call_job(L) != LUA_OK) {
        CHECK_THAT(strstr(lua_tostring(L, -1), "install"), "%s: %s", name, lua_tostring(L, -1));
        return;
    }
    const double expected = luaL_checknumber(L, -1);
    collect(L);
    long n = 1, errors = 0;
    for (bool failed = true; failed; n++)
        for (int stays_full = 0; stays_full < 2; stays_full++) {
            fail_call(n, stays_full);
            const bool raised = call_job(L) != LUA_OK;
            failed = stop_failing();
            errors += raised;
            CHECK_THAT(raised ? failed && is_about_memory(L) : lua_tonumber(L, -1) == expected,
                       "%s, call %ld: %s", name, n, luaL_tolstring(L, -1, NULL));
            collect(L);
            CHECK_THAT(heap.block_count == 0, "%s, call %ld: a leak", name, n);
        }
    CHECK(errors > n);
    printf("%-24s %5ld allocations\n", name, n - 2);
}

static void test_jobs(void) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/tests/lua/small_jobs.lua", getenv("POLYWG_ROOT"));
    lua_State *L = open_state();
    CHECK_THAT(luaL_dofile(L, path) == LUA_OK, "%s", lua_tostring(L, -1));
    lua_setglobal(L, "jobs");
    for (int i = 1; lua_getglobal(L, "jobs"), lua_geti(L, -1, i) == LUA_TTABLE; i++) {
        char name[64];
        lua_geti(L, -1, 1);
        snprintf(name, sizeof name, "%s", lua_tostring(L, -1));
        lua_geti(L, -2, 2);
        lua_replace(L, 1);
        collect(L);
        test_job(L, name);
    }
    lua_close(L);
}

/* Loading takes thousands of allocations, nearly all in Lua's compiler, so this samples them. */
static void test_require(void) {
    bool failed = true;
    for (long n = 1; failed; n += n < 250 ? 1 : 97) {
        lua_State *L = open_state();
        CHECK(luaL_loadstring(L, "return require 'polywg'.mesh.rectangle{ n = 3 }:info().cells") ==
              LUA_OK);
        fail_call(n, true);
        const bool raised = call_job(L) != LUA_OK;
        failed = stop_failing();
        CHECK_THAT(!raised || is_about_memory(L), "call %ld: %s", n, lua_tostring(L, -1));
        CHECK_THAT(call_job(L) == LUA_OK && lua_tointeger(L, -1) == 9, "after call %ld: %s", n,
                   lua_tostring(L, -1));
        lua_close(L);
        CHECK(heap.block_count == 0);
    }
}

int main(void) {
    static const char *const READ[] = {
        "plate.typ2",         "plate.obj",         "hanging.off",  "plate_22.msh",
        "house_fvca6.msh",    "house.node",        "plate_42.vtk", "house_51_binary.vtk",
        "stored_1_plate.vtk", "stored_1_house.vtu"};
    const int descriptor = lowest_free_descriptor();
    omp_set_num_threads(2);
    test_fixture("plate_41.msh", true);
    omp_set_num_threads(1); /* waking the other takes longer than these jobs do */
    test_fixture("plate_41.msh", true);
    test_fixture("house_zlib.vtu", true);
    for (size_t i = 0; i < sizeof READ / sizeof *READ; i++)
        test_fixture(READ[i], false);
    test_jobs();
    test_require();
    CHECK(lowest_free_descriptor() == descriptor);
    return EXIT_SUCCESS;
}
