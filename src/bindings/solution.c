/* The methods of a solution. */
#include "bindings/data.h"

static void release_solution(void *solution) {
    pwg_solution_release(solution);
}

bind_handle *bind_new_solution(lua_State *L) {
    return bind_new(L, SOLUTION_CLASS, release_solution);
}

static int dim_of(const pwg_solution *solution) {
    return pwg_mesh_dim(pwg_space_mesh(pwg_solution_space(solution)));
}

static void set_seconds(lua_State *L, const pwg_solution *solution) {
    static const char *const STAGES[] = {"assemble", "load", "analyse", "factor", "solve"};
    double total = 0;
    lua_newtable(L);
    for (int stage = 0; stage < LENGTH(STAGES); stage++) {
        bind_set_number(L, STAGES[stage], pwg_solution_seconds(solution, (pwg_stage)stage));
        total += pwg_solution_seconds(solution, (pwg_stage)stage);
    }
    bind_set_number(L, "total", total);
    lua_setfield(L, -2, "seconds");
}

static int solution_info(lua_State *L) {
    const pwg_solution *solution = bind_object(L, 1, SOLUTION_CLASS);
    const pwg_space *space = pwg_solution_space(solution);
    lua_newtable(L);
    bind_set_integer(L, "dim", dim_of(solution));
    bind_set_integer(L, "degree", pwg_space_degree(space));
    bind_set_integer(L, "cells", pwg_mesh_cell_count(pwg_space_mesh(space)));
    bind_set_integer(L, "unknowns", pwg_solution_unknowns(solution));
    bind_set_number(L, "residual", pwg_solution_residual(solution));
    lua_pushstring(L, pwg_solution_solver(solution));
    lua_setfield(L, -2, "solver");
    if (!isnan(pwg_solution_time(solution)))
        bind_set_number(L, "time", pwg_solution_time(solution));
    bind_set_integer(L, "iterations", pwg_solution_iterations(solution));
    bind_set_number(L, "operations", pwg_solution_operations(solution));
    set_seconds(L, solution);
    return 1;
}

typedef enum probed_field { VALUE, GRADIENT, FLUX } probed_field;

static int probe(lua_State *L, probed_field field, const char *what) {
    const pwg_solution *solution = bind_object(L, 1, SOLUTION_CLASS);
    const vec3 point = bind_coordinates(L, 2, dim_of(solution), what);
    double found[3][3] = {{0}};
    int inside = 0;
    bind_check(
        L,
        pwg_solution_probe(solution, point.at, &inside, found[VALUE], found[GRADIENT], found[FLUX]),
        what);
    if (!inside) {
        lua_pushnil(L);
        return 1;
    }
    const int count = field == VALUE ? 1 : dim_of(solution);
    for (int i = 0; i < count; i++)
        lua_pushnumber(L, found[field][i]);
    return count;
}

static int solution_value(lua_State *L) {
    return probe(L, VALUE, "sol:value");
}

static int solution_gradient(lua_State *L) {
    return probe(L, GRADIENT, "sol:gradient");
}

static int solution_flux_density(lua_State *L) {
    return probe(L, FLUX, "sol:flux_density");
}

static int total(lua_State *L, pwg_status (*sum)(const pwg_solution *, const char *, double *),
                 const char *what) {
    const pwg_solution *solution = bind_object(L, 1, SOLUTION_CLASS);
    double result = 0;
    bind_check(L, sum(solution, lua_isnoneornil(L, 2) ? NULL : bind_text(L, 2), &result), what);
    lua_pushnumber(L, result);
    return 1;
}

static int solution_integral(lua_State *L) {
    return total(L, pwg_solution_integral, "sol:integral");
}

static int solution_flux(lua_State *L) {
    return total(L, pwg_solution_flux, "sol:flux");
}

static int solution_balance(lua_State *L) {
    double defect = 0;
    bind_check(L, pwg_solution_balance(bind_object(L, 1, SOLUTION_CLASS), &defect), "sol:balance");
    lua_pushnumber(L, defect);
    return 1;
}

/* (solution, exact, gradient, quadrature) */
static int core_errors(lua_State *L) {
    const pwg_solution *solution = bind_object(L, 1, SOLUTION_CLASS);
    lua_settop(L, 4);
    const pwg_datum *exact = bind_datum(L, 2);
    pwg_datum **gradient = bind_data(L, 3, dim_of(solution));
    pwg_errors errors;
    bind_check(L, pwg_solution_errors(solution, exact, gradient, bind_quadrature(L, 4), &errors),
               "sol:errors");
    lua_newtable(L);
    bind_set_number(L, "projected_l2", errors.projected_l2);
    bind_set_number(L, "energy", errors.energy);
    bind_set_number(L, "gradient", errors.gradient);
    bind_set_number(L, "l2", errors.l2);
    return 1;
}

void bind_open_solution(lua_State *L) {
    static const luaL_Reg functions[] = {{"errors", core_errors}, {NULL, NULL}};
    static const luaL_Reg methods[] = {
        {"info", solution_info},         {"value", solution_value},
        {"gradient", solution_gradient}, {"flux_density", solution_flux_density},
        {"integral", solution_integral}, {"flux", solution_flux},
        {"balance", solution_balance},   {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    bind_class(L, SOLUTION_CLASS, "Solution", methods);
}
