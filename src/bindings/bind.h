/* What all bindings share. They fill the private module `polywg.core`; the code in lua/polywg
 * checks options and makes the public interface of it. */
#ifndef PWG_BINDINGS_BIND_H
#define PWG_BINDINGS_BIND_H

#include "base/arena.h"
#include "base/vec3.h"

#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>

#define MESH_CLASS "polywg.mesh"

/* The userdata of every object. It exists before the object does, so an error leaks nothing. */
typedef struct bind_handle {
    void *object;
    void (*release)(void *object);
} bind_handle;

/* Pushes an empty handle of the class. */
bind_handle *bind_new(lua_State *L, const char *class, void (*release)(void *object));

/* The object at `index`; anything else, or a closed one, raises. */
void *bind_object(lua_State *L, int index, const char *class);

/* Makes the class. Its metatable becomes core[key], with core on top of the stack, and the methods
 * go into its __index, to which Lua code adds more. */
void bind_class(lua_State *L, const char *class, const char *key, const luaL_Reg *methods);

/* Raises at the line of the user's script that led here. The format is lua_pushfstring's. */
_Noreturn void bind_fail(lua_State *L, const char *format, ...);

/* Raises the engine's message, after "what: " if that is given, unless the status is PWG_OK. */
void bind_check(lua_State *L, pwg_status status, const char *what);

/* The status that bind_check last raised, which is then forgotten; PWG_OK if there is none. */
pwg_status bind_take_failure(lua_State *L);

/* Tells the collector of memory that C now holds for a handle. */
void bind_account(lua_State *L, size_t bytes);

/* Pushes a userdata of `count` zeroed elements: scratch memory that an error cannot leak. */
void *bind_scratch(lua_State *L, size_t count, size_t size);

/* Pushes a userdata that holds an arena, which is freed when the calling function ends. */
arena *bind_arena(lua_State *L);

/* A string argument with no zero byte in it. */
const char *bind_text(lua_State *L, int index);

/* Argument `index`, a number from 1, as an index from 0. The engine checks its range. */
pwg_index bind_index(lua_State *L, int index);

/* Pushes scratch memory with the first `count` such numbers of a list. It is never NULL. */
pwg_index *bind_indices(lua_State *L, int list, pwg_index count);

/* The `dim` arguments from `first` on, which must be numbers, and the last. */
vec3 bind_coordinates(lua_State *L, int first, int dim, const char *what);

/* Reads a list of up to three numbers; those that are missing are zero. */
vec3 bind_point(lua_State *L, int index);
void bind_push_numbers(lua_State *L, const double *numbers, int count);
void bind_set_number(lua_State *L, const char *key, double number);
void bind_set_integer(lua_State *L, const char *key, lua_Integer number);

/* Calls the function at `index` with the point's coordinates, and never raises. On success its
 * results are on the stack. */
pwg_status bind_call_at(lua_State *L, int index, vec3 point, int dim, int results);

/* The same, with the time after the coordinates unless it is NULL. */
pwg_status bind_call_at_time(lua_State *L, int index, vec3 point, int dim, const double *time,
                             int results);

/* Pops `count` results of such a call, which must be finite numbers. */
pwg_status bind_pop_numbers(lua_State *L, vec3 point, int dim, int count, double *numbers);

/* Pushes a handle for a mesh; give the mesh to bind_finish_mesh with the status of making it. */
struct pwg_mesh;
bind_handle *bind_new_mesh(lua_State *L);
int bind_finish_mesh(lua_State *L, bind_handle *handle, struct pwg_mesh *mesh, pwg_status status,
                     const char *what);

/* Each adds its part to the table on top of the stack. */
void bind_open_mesh(lua_State *L);
void bind_open_generators(lua_State *L);
void bind_open_adapt(lua_State *L);
void bind_open_data(lua_State *L);
void bind_open_bounded(lua_State *L);
void bind_open_space(lua_State *L);
void bind_open_solution(lua_State *L);
void bind_open_output(lua_State *L);
void bind_open_evolution(lua_State *L);
void bind_open_eigen(lua_State *L);
void bind_open_domain(lua_State *L);
void bind_open_mesh_files(lua_State *L);

#endif
