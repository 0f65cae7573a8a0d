/* Passes objects between a host program and its Lua state. The host calls these outside any
 * protected call, where a Lua error would abort it. */
#include "bindings/data.h"
#include "polywg/lua.h"
#include "problem/solution.h"

#include <string.h>

typedef struct transfer {
    const char *class;
    bind_handle *(*new_handle)(lua_State *L);
    size_t bytes;
    bind_handle *handle;
    bool is_open;
} transfer;

static int find_handle(lua_State *L) {
    transfer *job = lua_touserdata(L, 1);
    job->handle = luaL_testudata(L, 2, job->class);
    return 0;
}

static int make_handle(lua_State *L) {
    transfer *job = lua_touserdata(L, 1);
    job->is_open = luaL_getmetatable(L, job->class) == LUA_TTABLE;
    if (job->is_open) {
        job->handle = job->new_handle(L);
        bind_account(L, job->bytes);
    }
    return 1;
}

/* Calls step(job, the value at `index` unless that is 0), and leaves one result if it succeeds. */
static pwg_status protect(lua_State *L, lua_CFunction step, transfer *job, int index) {
    PWG_CHECK(lua_checkstack(L, 3), PWG_ERR_MEMORY, "out of memory: the Lua stack is full");
    lua_pushcfunction(L, step);
    lua_pushlightuserdata(L, job);
    if (index != 0)
        lua_pushvalue(L, index);
    if (lua_pcall(L, index != 0 ? 2 : 1, 1, 0) == LUA_OK)
        return PWG_OK;
    lua_pop(L, 1);
    return PWG_FAIL(PWG_ERR_MEMORY, "out of memory in the Lua state");
}

static pwg_status object_at(lua_State *L, int index, const char *class, void **object) {
    const char *noun = strchr(class, '.') + 1;
    transfer job = {.class = class};
    const int place = lua_absindex(L, index);
    const bool is_valid = index <= LUA_REGISTRYINDEX || (place > 0 && place <= lua_gettop(L));
    PWG_CHECK(index != 0 && is_valid && !lua_isnone(L, place), PWG_ERR_ARGUMENT,
              "expected a %s, got no value", noun);
    PWG_TRY(protect(L, find_handle, &job, place));
    lua_pop(L, 1);
    PWG_CHECK(job.handle, PWG_ERR_ARGUMENT, "expected a %s, got %s", noun, luaL_typename(L, index));
    PWG_CHECK(job.handle->object, PWG_ERR_ARGUMENT, "the %s is closed", noun);
    *object = job.handle->object;
    return PWG_OK;
}

/* Pushes an empty handle, which the caller fills. */
static pwg_status push_handle(lua_State *L, transfer *job) {
    PWG_TRY(protect(L, make_handle, job, 0));
    if (job->is_open)
        return PWG_OK;
    lua_pop(L, 1);
    return PWG_FAIL(PWG_ERR_ARGUMENT, "the module is not open in this Lua state: call "
                                      "luaL_requiref with luaopen_polywg first");
}

pwg_status pwg_lua_to_mesh(lua_State *L, int index, pwg_mesh **mesh) {
    PWG_REQUIRE(L, mesh);
    void *object = NULL;
    PWG_TRY(object_at(L, index, MESH_CLASS, &object));
    *mesh = mesh_retain(object);
    return PWG_OK;
}

pwg_status pwg_lua_to_space(lua_State *L, int index, pwg_space **space) {
    PWG_REQUIRE(L, space);
    void *object = NULL;
    PWG_TRY(object_at(L, index, SPACE_CLASS, &object));
    *space = space_retain(object);
    return PWG_OK;
}

pwg_status pwg_lua_to_solution(lua_State *L, int index, pwg_solution **solution) {
    PWG_REQUIRE(L, solution);
    void *object = NULL;
    PWG_TRY(object_at(L, index, SOLUTION_CLASS, &object));
    *solution = solution_retain(object);
    return PWG_OK;
}

pwg_status pwg_lua_push_mesh(lua_State *L, const pwg_mesh *mesh) {
    PWG_REQUIRE(L, mesh);
    transfer job = {
        .class = MESH_CLASS, .new_handle = bind_new_mesh, .bytes = pwg_mesh_bytes(mesh)};
    PWG_TRY(push_handle(L, &job));
    job.handle->object = mesh_retain(mesh);
    return PWG_OK;
}

pwg_status pwg_lua_push_space(lua_State *L, const pwg_space *space) {
    PWG_REQUIRE(L, space);
    transfer job = {.class = SPACE_CLASS,
                    .new_handle = bind_new_space,
                    .bytes = space->storage.used + congruence_bytes(&space->shared)};
    PWG_TRY(push_handle(L, &job));
    job.handle->object = space_retain(space);
    return PWG_OK;
}

pwg_status pwg_lua_push_solution(lua_State *L, const pwg_solution *solution) {
    PWG_REQUIRE(L, solution);
    transfer job = {.class = SOLUTION_CLASS,
                    .new_handle = bind_new_solution,
                    .bytes = pwg_solution_bytes(solution)};
    PWG_TRY(push_handle(L, &job));
    job.handle->object = solution_retain(solution);
    return PWG_OK;
}
