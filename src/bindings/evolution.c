/* Time steps and their files. One call runs all steps, as the problem's Lua functions live on its
 * stack. */
#include "polywg/evolution.h"
#include "bindings/data.h"
#include "polywg/series.h"

#define EVOLUTION_CLASS "polywg.evolution"
#define SERIES_CLASS "polywg.series"

enum { SPACE = 1, PROBLEM, INITIAL, START, SCHEME, SOLVER, NEXT_TIME };

static void release_evolution(void *evolution) {
    pwg_evolution_release(evolution);
}

static void ask_next_time(lua_State *L, const pwg_evolution *evolution, lua_KFunction resume) {
    lua_pushvalue(L, NEXT_TIME);
    bind_handle *handle = bind_new_solution(L);
    const pwg_solution *state = handle->object = pwg_evolution_state(evolution);
    bind_account(L, pwg_solution_bytes(state));
    lua_pushinteger(L, pwg_evolution_factorizations(evolution));
    lua_pushstring(L, pwg_solution_warning(state));
    lua_callk(L, 3, 1, 0, resume);
}

/* The stack ends in the evolution and the next time. It resumes here if Lua's side yields. */
static int advance(lua_State *L, int status, lua_KContext context) {
    (void)status, (void)context;
    pwg_evolution *evolution = bind_object(L, -2, EVOLUTION_CLASS);
    while (lua_isnumber(L, -1)) {
        bind_check(L, pwg_evolution_advance(evolution, lua_tonumber(L, -1)), "wg.evolve");
        lua_pop(L, 1);
        ask_next_time(L, evolution, advance);
    }
    return 0;
}

/* (space, problem, initial, start, scheme, solver, next_time). The last is called with each state,
 * the count of factorizations and any warning, and returns the time to go to, or nil to stop. */
static int core_evolve(lua_State *L) {
    lua_settop(L, NEXT_TIME);
    const pwg_problem *problem = bind_problem(L, PROBLEM);
    const pwg_datum *initial = bind_datum(L, INITIAL);
    bind_handle *handle = bind_new(L, EVOLUTION_CLASS, release_evolution);
    lua_toclose(L, -1);
    pwg_evolution *evolution = NULL;
    bind_check(L,
               pwg_evolution_create(bind_object(L, SPACE, SPACE_CLASS), problem, initial,
                                    luaL_checknumber(L, START), bind_text(L, SCHEME),
                                    bind_text(L, SOLVER), &evolution),
               "wg.evolve");
    handle->object = evolution;
    ask_next_time(L, evolution, advance);
    return advance(L, LUA_OK, 0);
}

static void release_series(void *series) {
    pwg_series_release(series);
}

static int core_series(lua_State *L) {
    const char *path = bind_text(L, 1);
    bind_handle *handle = bind_new(L, SERIES_CLASS, release_series);
    pwg_series *series = NULL;
    bind_check(L, pwg_series_create(path, &series), "wg.evolve");
    handle->object = series;
    return 1;
}

static int core_series_next_path(lua_State *L) {
    lua_pushstring(L, pwg_series_next_path(bind_object(L, 1, SERIES_CLASS)));
    return 1;
}

/* (series, time) */
static int core_series_add(lua_State *L) {
    bind_check(L, pwg_series_add(bind_object(L, 1, SERIES_CLASS), luaL_checknumber(L, 2)),
               "wg.evolve");
    return 0;
}

static int core_series_flush(lua_State *L) {
    bind_check(L, pwg_series_flush(bind_object(L, 1, SERIES_CLASS)), "wg.evolve");
    return 0;
}

void bind_open_evolution(lua_State *L) {
    static const luaL_Reg none[] = {{NULL, NULL}};
    static const luaL_Reg functions[] = {{"evolve", core_evolve},
                                         {"series", core_series},
                                         {"series_next_path", core_series_next_path},
                                         {"series_add", core_series_add},
                                         {"series_flush", core_series_flush},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    bind_class(L, EVOLUTION_CLASS, "Evolution", none);
    bind_class(L, SERIES_CLASS, "Series", none);
}
