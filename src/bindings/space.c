/* Spaces and systems. */
#include "bindings/data.h"
#include "polywg/system.h"
#include "problem/lambda.h"

#include <string.h>

static void release_space(void *space) {
    pwg_space_release(space);
}

static void release_system(void *system) {
    pwg_system_release(system);
}

bind_handle *bind_new_space(lua_State *L) {
    return bind_new(L, SPACE_CLASS, release_space);
}

/* (mesh, degree) */
static int core_space(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    const int degree = (int)luaL_checkinteger(L, 2);
    bind_handle *handle = bind_new_space(L);
    pwg_space *space = NULL;
    bind_check(L, pwg_space_create(mesh, degree, &space), NULL);
    handle->object = space;
    bind_account(L, space->storage.used);
    return 1;
}

static int space_info(lua_State *L) {
    const pwg_space *space = bind_object(L, 1, SPACE_CLASS);
    lua_newtable(L);
    bind_set_integer(L, "dim", space->mesh->dim);
    bind_set_integer(L, "degree", space->tensors.degree);
    bind_set_integer(L, "cells", space->mesh->cell_count);
    bind_set_integer(L, "faces", space->mesh->face_count);
    bind_set_integer(L, "per_cell", space->tensors.cell_size);
    bind_set_integer(L, "per_face", space->tensors.face_size);
    return 1;
}

/* A loop of solves with the same options for PETSc warns of them once. */
static bool is_news(lua_State *L, const char *warning) {
    static const char SUBJECT[] = "PETSc", KEY[] = "polywg.options_warning";
    if (strncmp(warning, SUBJECT, strlen(SUBJECT)) != 0)
        return true;
    const bool is_repeated = lua_getfield(L, LUA_REGISTRYINDEX, KEY) == LUA_TSTRING &&
                             strcmp(lua_tostring(L, -1), warning) == 0;
    lua_pop(L, 1);
    lua_pushstring(L, warning);
    lua_setfield(L, LUA_REGISTRYINDEX, KEY);
    return !is_repeated;
}

static int return_solution(lua_State *L, bind_handle *handle, pwg_solution *solution) {
    handle->object = solution;
    if (pwg_solution_warning(solution) && is_news(L, pwg_solution_warning(solution)))
        lua_warning(L, pwg_solution_warning(solution), 0);
    bind_account(L, pwg_solution_bytes(solution));
    return 1;
}

/* (space, datum, quadrature) */
static int core_project(lua_State *L) {
    const pwg_space *space = bind_object(L, 1, SPACE_CLASS);
    const int degree = bind_quadrature(L, 3);
    const pwg_datum *f = bind_datum(L, 2);
    bind_handle *handle = bind_new_solution(L);
    pwg_solution *projection = NULL;
    bind_check(L, pwg_space_project(space, f, degree, &projection), "space:project");
    return return_solution(L, handle, projection);
}

static void set_matrix(lua_State *L, const char *key, dense matrix) {
    lua_createtable(L, matrix.rows, 0);
    for (int i = 0; i < matrix.rows; i++) {
        bind_push_numbers(L, dense_row(matrix, i), matrix.cols);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, key);
}

static void set_simplices(lua_State *L, patch shape) {
    lua_createtable(L, shape.count, 0);
    for (pwg_index s = 0; s < shape.count; s++) {
        lua_newtable(L);
        for (int v = 0; v <= shape.dim; v++) {
            bind_push_numbers(L, shape.points[shape.simplices[s].vertex[v]].at, shape.dim);
            lua_rawseti(L, -2, v + 1);
        }
        lua_rawseti(L, -2, s + 1);
    }
    lua_setfield(L, -2, "simplices");
}

/* A closure over the space, the cell and the field's coefficients. */
static int evaluate_field(lua_State *L) {
    const pwg_space *space = bind_object(L, lua_upvalueindex(1), SPACE_CLASS);
    const pwg_index cell = (pwg_index)lua_tointeger(L, lua_upvalueindex(2));
    const vec3 point = bind_coordinates(L, 1, space->mesh->dim, "a field of space:lambda");
    const double *field = lua_touserdata(L, lua_upvalueindex(3));
    vec3 value = {{0}};
    bind_check(L, lambda_evaluate(space, cell, field, point, bind_arena(L), &value), NULL);
    for (int axis = 0; axis < space->mesh->dim; axis++)
        lua_pushnumber(L, value.at[axis]);
    return space->mesh->dim;
}

static void set_basis(lua_State *L, pwg_index cell, dense basis) {
    lua_createtable(L, basis.rows, 0);
    for (int i = 0; i < basis.rows; i++) {
        lua_pushvalue(L, 1);
        lua_pushinteger(L, cell);
        double *field = bind_scratch(L, (size_t)basis.cols, sizeof *field);
        dense_add(1, dense_rows(basis, i, 1), dense_view(field, 1, basis.cols));
        lua_pushcclosure(L, evaluate_field, 3);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "basis");
}

static int space_lambda(lua_State *L) {
    const pwg_space *space = bind_object(L, 1, SPACE_CLASS);
    const pwg_index cell = bind_index(L, 2);
    lambda_view view;
    bind_check(L, lambda_describe(space, cell, bind_arena(L), &view), "space:lambda");
    lua_newtable(L);
    bind_set_integer(L, "dimension", view.basis.rows);
    set_simplices(L, mesh_cell_patch(space->mesh, cell));
    set_basis(L, cell, view.basis);
    set_matrix(L, "gradient", view.gradient);
    set_matrix(L, "stiffness", view.stiffness);
    return 1;
}

/* (space, problem, notes): the system keeps the notes for the Lua half. */
static int core_assemble(lua_State *L) {
    const pwg_space *space = bind_object(L, 1, SPACE_CLASS);
    lua_settop(L, 3);
    const pwg_problem *problem = bind_problem(L, 2);
    bind_handle *handle = bind_new(L, SYSTEM_CLASS, release_system);
    pwg_system *system = NULL;
    bind_check(L, pwg_system_assemble(space, problem, &system), NULL);
    handle->object = system;
    lua_pushvalue(L, 3);
    lua_setiuservalue(L, -2, 1);
    bind_account(L, pwg_system_bytes(system));
    return 1;
}

static int core_system_notes(lua_State *L) {
    bind_object(L, 1, SYSTEM_CLASS);
    lua_getiuservalue(L, 1, 1);
    return 1;
}

/* (system, problem, solver) */
static int core_solve(lua_State *L) {
    const char *solver = bind_text(L, 3);
    const pwg_problem *problem = bind_problem(L, 2);
    bind_handle *handle = bind_new_solution(L);
    pwg_system *system = bind_object(L, 1, SYSTEM_CLASS);
    const size_t bytes = pwg_system_bytes(system);
    pwg_solution *solution = NULL;
    bind_check(L, pwg_system_solve(system, problem, solver, &solution), NULL);
    handle->object = solution;
    const bind_handle *owner = lua_touserdata(L, 1); /* a callback may have closed it */
    if (owner->object)
        bind_account(L, pwg_system_bytes(system) - bytes);
    return return_solution(L, handle, solution);
}

static int system_write(lua_State *L) {
    const pwg_system *system = bind_object(L, 1, SYSTEM_CLASS);
    bind_check(L, pwg_system_write(system, bind_text(L, 2)), "system:write");
    return 0;
}

static int system_info(lua_State *L) {
    const pwg_system *system = bind_object(L, 1, SYSTEM_CLASS);
    const pwg_size unknowns = pwg_system_unknowns(system);
    const size_t bytes = pwg_system_bytes(system);
    lua_newtable(L);
    bind_set_integer(L, "unknowns", unknowns);
    bind_set_integer(L, "bytes", (lua_Integer)bytes);
    return 1;
}

void bind_open_space(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"space", core_space}, {"project", core_project},           {"assemble", core_assemble},
        {"solve", core_solve}, {"system_notes", core_system_notes}, {NULL, NULL}};
    static const luaL_Reg space_methods[] = {
        {"info", space_info}, {"lambda", space_lambda}, {NULL, NULL}};
    static const luaL_Reg system_methods[] = {
        {"info", system_info}, {"write", system_write}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    bind_class(L, SPACE_CLASS, "Space", space_methods);
    bind_class(L, SYSTEM_CLASS, "System", system_methods);
}
