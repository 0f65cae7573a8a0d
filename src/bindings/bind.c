#include "bindings/bind.h"
#include "base/memory.h"

#include <string.h>

bind_handle *bind_new(lua_State *L, const char *class, void (*release)(void *object)) {
    bind_handle *handle = lua_newuserdatauv(L, sizeof *handle, 1);
    *handle = (bind_handle){NULL, release};
    luaL_setmetatable(L, class);
    return handle;
}

static bind_handle *check_handle(lua_State *L, int index, const char *class) {
    bind_handle *handle = luaL_testudata(L, index, class);
    if (!handle)
        bind_fail(L, "expected a %s, got %s%s", strchr(class, '.') + 1, luaL_typename(L, index),
                  index == 1 ? " (call a method with ':', not '.')" : "");
    return handle;
}

void *bind_object(lua_State *L, int index, const char *class) {
    const bind_handle *handle = check_handle(L, index, class);
    if (!handle->object)
        bind_fail(L, "the %s is closed", strchr(class, '.') + 1);
    return handle->object;
}

static int release_handle(lua_State *L) {
    bind_handle *handle = check_handle(L, 1, lua_tostring(L, lua_upvalueindex(1)));
    void *object = handle->object;
    handle->object = NULL;
    if (object)
        handle->release(object);
    return 0;
}

void bind_class(lua_State *L, const char *class, const char *key, const luaL_Reg *methods) {
    luaL_newmetatable(L, class);
    lua_pushstring(L, class);
    lua_pushcclosure(L, release_handle, 1);
    lua_setfield(L, -2, "__gc");
    lua_pushstring(L, class);
    lua_setfield(L, -2, "__metatable"); /* keeps __gc from scripts */
    lua_newtable(L);
    luaL_setfuncs(L, methods, 0);
    lua_setfield(L, -2, "__index");
    lua_setfield(L, -2, key);
}

static void push_users_place(lua_State *L) {
    static const char OWN_SOURCE[] = "=[polywg";
    lua_Debug frame;
    for (int level = 0; lua_getstack(L, level, &frame); level++) {
        lua_getinfo(L, "Sl", &frame);
        if (frame.currentline > 0 && strncmp(frame.source, OWN_SOURCE, strlen(OWN_SOURCE)) != 0) {
            lua_pushfstring(L, "%s:%d: ", frame.short_src, frame.currentline);
            return;
        }
    }
    lua_pushliteral(L, "");
}

void bind_fail(lua_State *L, const char *format, ...) {
    push_users_place(L);
    va_list arguments;
    va_start(arguments, format);
    lua_pushvfstring(L, format, arguments);
    va_end(arguments);
    if (lua_rawlen(L, -1) > 2 * STATUS_MESSAGE_SIZE) { /* it quotes a huge text */
        status_format("%s", lua_tostring(L, -1));
        lua_pop(L, 1);
        lua_pushstring(L, pwg_error_message());
    }
    lua_concat(L, 2);
    lua_error(L);
    __builtin_unreachable();
}

static const char FAILURE_KEY = 0;

static void set_failure(lua_State *L, pwg_status status) {
    lua_pushinteger(L, status);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &FAILURE_KEY);
}

pwg_status bind_take_failure(lua_State *L) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &FAILURE_KEY);
    const pwg_status status = (pwg_status)lua_tointeger(L, -1);
    lua_pop(L, 1);
    set_failure(L, PWG_OK);
    return status;
}

void bind_check(lua_State *L, pwg_status status, const char *what) {
    if (status == PWG_OK)
        return;
    set_failure(L, status);
    bind_fail(L, "%s%s%s", what ? what : "", what ? ": " : "", pwg_error_message());
}

/* The bytes that C has taken for this state since bind_account last collected. */
static size_t *bytes_since_collection(lua_State *L) {
    static const char KEY = 0;
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &KEY) == LUA_TNIL) {
        lua_pop(L, 1);
        bind_scratch(L, 1, sizeof(size_t));
        lua_pushvalue(L, -1);
        lua_rawsetp(L, LUA_REGISTRYINDEX, &KEY);
    }
    size_t *bytes = lua_touserdata(L, -1);
    lua_pop(L, 1);
    return bytes;
}

/* A collection costs in proportion to Lua's heap, so one is due when C has taken as much again.
 * It is a full one: the steps of the generational mode would pass over an object grown old. */
void bind_account(lua_State *L, size_t bytes) {
    enum { LEAST_KILOBYTES = 1024 };
    size_t *taken = bytes_since_collection(L);
    *taken += bytes;
    if (lua_gc(L, LUA_GCISRUNNING) <= 0)
        return;
    const int heap_kilobytes = lua_gc(L, LUA_GCCOUNT);
    if (*taken / 1024 >= (size_t)MAX(heap_kilobytes, LEAST_KILOBYTES)) {
        *taken = 0;
        lua_gc(L, LUA_GCCOLLECT);
    }
}

void *bind_scratch(lua_State *L, size_t count, size_t size) {
    if (count > PTRDIFF_MAX / size)
        bind_fail(L, "out of memory");
    return memset(lua_newuserdatauv(L, count * size, 0), 0, count * size);
}

#define ARENA_CLASS "polywg.arena"

static int close_arena(lua_State *L) {
    arena_free(luaL_checkudata(L, 1, ARENA_CLASS));
    return 0;
}

arena *bind_arena(lua_State *L) {
    static const luaL_Reg events[] = {
        {"__close", close_arena}, {"__gc", close_arena}, {NULL, NULL}};
    arena *scratch = bind_scratch(L, 1, sizeof *scratch);
    luaL_newmetatable(L, ARENA_CLASS);
    luaL_setfuncs(L, events, 0);
    lua_setmetatable(L, -2);
    lua_toclose(L, -1);
    return scratch;
}

const char *bind_text(lua_State *L, int index) {
    size_t length = 0;
    if (lua_type(L, index) != LUA_TSTRING)
        bind_fail(L, "expected a string, got %s", luaL_typename(L, index));
    const char *text = lua_tolstring(L, index, &length);
    if (strlen(text) != length)
        bind_fail(L, "the string '%s...' holds a zero byte", text);
    return text;
}

pwg_index bind_index(lua_State *L, int index) {
    int whole = 0;
    const lua_Integer number = lua_tointegerx(L, index, &whole);
    if (!whole || lua_type(L, index) != LUA_TNUMBER || number < -INT32_MAX || number > INT32_MAX)
        bind_fail(L, "expected an index from 1, got %s",
                  lua_isnone(L, index) ? "nothing" : luaL_tolstring(L, index, NULL));
    return (pwg_index)(number - 1);
}

pwg_index *bind_indices(lua_State *L, int list, pwg_index count) {
    pwg_index *indices = bind_scratch(L, (size_t)count + 1, sizeof *indices);
    for (pwg_index i = 0; i < count; i++) {
        lua_geti(L, list, i + 1);
        indices[i] = bind_index(L, -1);
        lua_pop(L, 1);
    }
    return indices;
}

vec3 bind_coordinates(lua_State *L, int first, int dim, const char *what) {
    vec3 point = {{0}};
    bool valid = lua_isnoneornil(L, first + dim);
    for (int axis = 0; axis < dim; axis++) {
        point.at[axis] = lua_tonumber(L, first + axis);
        valid &= lua_type(L, first + axis) == LUA_TNUMBER && !isnan(point.at[axis]);
    }
    if (!valid)
        bind_fail(L, "%s: expected the %d coordinates of a point, as numbers", what, dim);
    return point;
}

vec3 bind_point(lua_State *L, int index) {
    vec3 point = {{0}};
    luaL_checktype(L, index, LUA_TTABLE);
    for (int axis = 0; axis < 3; axis++) {
        lua_geti(L, index, axis + 1);
        point.at[axis] = lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
    return point;
}

void bind_push_numbers(lua_State *L, const double *numbers, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_pushnumber(L, numbers[i]);
        lua_rawseti(L, -2, i + 1);
    }
}

void bind_set_number(lua_State *L, const char *key, double number) {
    lua_pushnumber(L, number);
    lua_setfield(L, -2, key);
}

void bind_set_integer(lua_State *L, const char *key, lua_Integer number) {
    lua_pushinteger(L, number);
    lua_setfield(L, -2, key);
}

pwg_status bind_call_at(lua_State *L, int index, vec3 point, int dim, int results) {
    return bind_call_at_time(L, index, point, dim, NULL, results);
}

pwg_status bind_call_at_time(lua_State *L, int index, vec3 point, int dim, const double *time,
                             int results) {
    lua_pushvalue(L, index);
    for (int axis = 0; axis < dim; axis++)
        lua_pushnumber(L, point.at[axis]);
    if (time)
        lua_pushnumber(L, *time);
    if (lua_pcall(L, dim + (time != NULL), results, 0) == LUA_OK)
        return PWG_OK;
    /* Turning any other value into text could raise. */
    const bool is_text = lua_type(L, -1) == LUA_TSTRING;
    status_format("the function failed at %s: %s%s", vec3_format(point, dim).text,
                  is_text ? "" : "it raised a ",
                  is_text ? lua_tostring(L, -1) : luaL_typename(L, -1));
    lua_pop(L, 1);
    return PWG_ERR_DATA;
}

pwg_status bind_pop_numbers(lua_State *L, vec3 point, int dim, int count, double *numbers) {
    const char *wrong = NULL;
    for (int i = 0; i < count && !wrong; i++) {
        numbers[i] = lua_tonumber(L, i - count);
        if (lua_type(L, i - count) != LUA_TNUMBER)
            wrong = luaL_typename(L, i - count);
        else if (!isfinite(numbers[i]))
            wrong = isnan(numbers[i]) ? "NaN" : "infinity";
    }
    lua_pop(L, count);
    PWG_CHECK(!wrong, PWG_ERR_DATA, "the function returned %s at %s, and must return %s", wrong,
              vec3_format(point, dim).text,
              count == 1   ? "a finite number"
              : count == 2 ? "two finite numbers"
                           : "three finite numbers");
    return PWG_OK;
}
