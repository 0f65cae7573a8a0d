/* Turns the data that lua/polywg/data.lua has checked into the engine's. What these functions make
 * stays on the stack, which keeps it alive until the calling C function returns. */
#ifndef PWG_BINDINGS_DATA_H
#define PWG_BINDINGS_DATA_H

#include "bindings/bind.h"
#include "polywg/problem.h"
#include "polywg/solution.h"

#define SPACE_CLASS "polywg.space"
#define SYSTEM_CLASS "polywg.system"
#define SOLUTION_CLASS "polywg.solution"

/* A number, formula, function, solution, {cells = numbers}, {names = ..., data = ...},
 * {of_time = function} or {time = number, datum = ...}. Nil gives NULL. */
pwg_datum *bind_datum(lua_State *L, int index);

/* A list of data; nil gives NULL. */
pwg_datum **bind_data(lua_State *L, int index, int count);

/* {source, reaction, capacity, diffusion = entries, quadrature, conditions = {{kind, name, value,
 * alpha}}} */
pwg_problem *bind_problem(lua_State *L, int index);

/* Nil gives the default. */
int bind_quadrature(lua_State *L, int index);

bind_handle *bind_new_space(lua_State *L);
bind_handle *bind_new_solution(lua_State *L);

#endif
