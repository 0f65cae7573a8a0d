/* The methods of a mesh. */
#include "mesh/mesh.h"
#include "bindings/bind.h"
#include "mesh/polygon.h"

static void release_mesh(void *mesh) {
    pwg_mesh_release(mesh);
}

bind_handle *bind_new_mesh(lua_State *L) {
    return bind_new(L, MESH_CLASS, release_mesh);
}

int bind_finish_mesh(lua_State *L, bind_handle *handle, pwg_mesh *mesh, pwg_status status,
                     const char *what) {
    handle->object = mesh;
    bind_check(L, status, what);
    if (pwg_mesh_warning(mesh)) {
        lua_warning(L, what ? what : "", true);
        lua_warning(L, what ? ": " : "", true);
        lua_warning(L, pwg_mesh_warning(mesh), false);
    }
    bind_account(L, pwg_mesh_bytes(mesh));
    return 1;
}

static void set_point(lua_State *L, const char *key, vec3 point, int dim) {
    bind_push_numbers(L, point.at, dim);
    lua_setfield(L, -2, key);
}

/* Lists the names of all groups, or with `member` >= 0 of those that hold it. */
static void set_names(lua_State *L, const char *key, const group_list *groups, pwg_index member) {
    lua_newtable(L);
    for (pwg_index i = 0, count = 0; i < groups->count; i++)
        if (member < 0 || group_contains(&groups->at[i], member)) {
            lua_pushstring(L, groups->at[i].name);
            lua_rawseti(L, -2, ++count);
        }
    lua_setfield(L, -2, key);
}

static int mesh_info(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    lua_newtable(L);
    bind_set_integer(L, "dim", mesh->dim);
    bind_set_integer(L, "cells", mesh->cell_count);
    bind_set_integer(L, "faces", mesh->face_count);
    bind_set_integer(L, "vertices", mesh->vertex_count);
    bind_set_number(L, "measure", mesh->measure);
    bind_set_number(L, "boundary_measure", mesh->boundary_measure);
    bind_set_number(L, "h", mesh->largest_diameter);
    set_point(L, "from", mesh->from, mesh->dim);
    set_point(L, "to", mesh->to, mesh->dim);
    set_names(L, "boundaries", &mesh->boundaries, -1);
    set_names(L, "regions", &mesh->regions, -1);
    return 1;
}

static void set_vertices(lua_State *L, const pwg_mesh *mesh, index_span vertices) {
    lua_createtable(L, vertices.count, 0);
    lua_createtable(L, vertices.count, 0);
    for (pwg_index i = 0; i < vertices.count; i++) {
        lua_pushinteger(L, vertices.at[i] + 1);
        lua_rawseti(L, -3, i + 1);
        bind_push_numbers(L, mesh->points.at[vertices.at[i]].at, mesh->dim);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -3, "vertices");
    lua_setfield(L, -2, "vertex_numbers");
}

/* A face is a loop of positions in `vertices`, so a cell can be given back to wg.mesh.new. */
static void set_faces(lua_State *L, const pwg_mesh *mesh, pwg_index cell, index_span vertices) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    lua_createtable(L, faces.count, 0);
    lua_createtable(L, faces.count, 0);
    for (pwg_index f = 0; f < faces.count; f++) {
        lua_newtable(L);
        for (pwg_index i = 0; i < jagged_row(&mesh->face_vertices, faces.at[f]).count; i++) {
            const pwg_index vertex = mesh_outward_vertex(mesh, cell, faces.at[f], i);
            lua_pushinteger(L, index_find(vertices, vertex) + 1);
            lua_rawseti(L, -2, i + 1);
        }
        lua_rawseti(L, -3, f + 1);
        lua_pushinteger(L, mesh_neighbour(mesh, cell, faces.at[f]) + 1);
        lua_rawseti(L, -2, f + 1);
    }
    lua_setfield(L, -3, "neighbours");
    lua_setfield(L, -2, "faces");
}

static int mesh_cell(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    const pwg_index cell = bind_index(L, 2);
    bind_check(L, mesh_check_cell(mesh, cell), "mesh:cell");
    const patch shape = mesh_cell_patch(mesh, cell);
    index_span vertices;
    bind_check(L, mesh_cell_vertices(mesh, cell, bind_arena(L), &vertices), "mesh:cell");
    lua_newtable(L);
    set_vertices(L, mesh, vertices);
    set_faces(L, mesh, cell, vertices);
    bind_set_number(L, "measure", patch_measure(&shape));
    bind_set_number(L, "diameter", points_diameter(shape.points, vertices));
    set_point(L, "centroid", patch_centroid(&shape), mesh->dim);
    set_names(L, "regions", &mesh->regions, cell);
    return 1;
}

typedef struct point_callback {
    lua_State *L;
    int function, dim;
} point_callback;

static point_callback check_callback(lua_State *L, int index, const pwg_mesh *mesh,
                                     const char *what) {
    if (!lua_isfunction(L, index))
        bind_fail(L, "%s: expected a function of the coordinates, got %s", what,
                  luaL_typename(L, index));
    return (point_callback){L, index, mesh->dim};
}

static pwg_status call_map(void *context, double point[3]) {
    const point_callback *call = context;
    const vec3 before = {{point[0], point[1], point[2]}};
    PWG_TRY(bind_call_at(call->L, call->function, before, call->dim, 3));
    const double height = call->dim == 2 ? lua_tonumber(call->L, -1) : 0;
    lua_pop(call->L, height != 0 ? 3 : 3 - call->dim);
    PWG_CHECK(height == 0, PWG_ERR_DATA,
              "the function returned z = %g at %s, but a planar mesh stays in its plane: return x "
              "and y, or extrude the mesh first",
              height, vec3_format(before, 2).text);
    return bind_pop_numbers(call->L, before, call->dim, call->dim, point);
}

static pwg_status call_test(void *context, const double point[3], int *selected) {
    const point_callback *call = context;
    const vec3 at = {{point[0], point[1], point[2]}};
    PWG_TRY(bind_call_at(call->L, call->function, at, call->dim, 1));
    const bool is_number = lua_type(call->L, -1) == LUA_TNUMBER;
    *selected = lua_toboolean(call->L, -1);
    lua_pop(call->L, 1);
    PWG_CHECK(!is_number, PWG_ERR_DATA, "the test returned a number, not true or false");
    return PWG_OK;
}

static int mesh_map(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    point_callback call = check_callback(L, 2, mesh, "mesh:map");
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *mapped = NULL;
    const pwg_status status = pwg_mesh_map(mesh, call_map, &call, &mapped);
    return bind_finish_mesh(L, handle, mapped, status, "mesh:map");
}

static int mesh_glue(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *glued = NULL;
    const pwg_status status = pwg_mesh_glue(mesh, &glued);
    return bind_finish_mesh(L, handle, glued, status, "mesh:glue");
}

/* (mesh, a list of cells or nil) */
static int core_refine(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    const bool all = lua_isnoneornil(L, 2);
    const pwg_index count = all ? 0 : (pwg_index)MIN(lua_rawlen(L, 2), INT32_MAX);
    const pwg_index *cells = all ? NULL : bind_indices(L, 2, count);
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *refined = NULL;
    const pwg_status status = pwg_mesh_refine(mesh, count, cells, &refined);
    return bind_finish_mesh(L, handle, refined, status, "mesh:refine");
}

/* (mesh, cells) */
static int core_agglomerate(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    const lua_Integer cells = luaL_checkinteger(L, 2);
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *coarse = NULL;
    const pwg_status status =
        pwg_mesh_agglomerate(mesh, (pwg_index)MAX(0, MIN(cells, INT32_MAX)), &coarse);
    return bind_finish_mesh(L, handle, coarse, status, "mesh:agglomerate");
}

static void set_range(lua_State *L, const char *key, pwg_range range, bool counts) {
    lua_newtable(L);
    bind_set_number(L, "mean", range.mean);
    if (counts) {
        bind_set_integer(L, "min", (lua_Integer)range.min);
        bind_set_integer(L, "max", (lua_Integer)range.max);
    } else {
        bind_set_number(L, "min", range.min);
        bind_set_number(L, "max", range.max);
    }
    lua_setfield(L, -2, key);
}

static void set_worst(lua_State *L, const pwg_mesh *mesh, const pwg_quality *report) {
    lua_newtable(L);
    for (int i = 0; i < report->worst_count; i++) {
        const patch shape = mesh_cell_patch(mesh, report->worst[i]);
        pwg_cell_quality own;
        bind_check(L, pwg_mesh_cell_quality(mesh, report->worst[i], 1, &own), "mesh:quality");
        lua_newtable(L);
        bind_set_integer(L, "cell", report->worst[i] + 1);
        bind_set_number(L, "aspect_ratio", own.aspect_ratio);
        bind_set_number(L, "edge_ratio", own.edge_ratio);
        set_point(L, "centroid", patch_centroid(&shape), mesh->dim);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "worst");
}

static int core_quality(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    pwg_quality report;
    bind_check(L, pwg_mesh_quality(mesh, &report), "mesh:quality");
    lua_newtable(L);
    bind_set_integer(L, "cells", mesh->cell_count);
    bind_set_integer(L, "nonconvex", report.nonconvex);
    set_range(L, "diameter", report.diameter, false);
    set_range(L, "measure", report.measure, false);
    set_range(L, "aspect_ratio", report.aspect_ratio, false);
    set_range(L, "edge_ratio", report.edge_ratio, false);
    set_range(L, "faces", report.faces, true);
    set_range(L, "simplices", report.simplices, true);
    set_worst(L, mesh, &report);
    return 1;
}

typedef pwg_status marker(const pwg_mesh *, const char *, pwg_point_test, void *, pwg_mesh **);

static int mark_with(lua_State *L, marker *mark, const char *what) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    const char *name = bind_text(L, 2);
    point_callback call = check_callback(L, 3, mesh, what);
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *marked = NULL;
    const pwg_status status = mark(mesh, name, call_test, &call, &marked);
    return bind_finish_mesh(L, handle, marked, status, what);
}

static int mesh_mark_boundary(lua_State *L) {
    return mark_with(L, pwg_mesh_mark_boundary, "mesh:mark_boundary");
}

static int mesh_mark_region(lua_State *L) {
    return mark_with(L, pwg_mesh_mark_region, "mesh:mark_region");
}

void bind_open_mesh(lua_State *L) {
    static const luaL_Reg methods[] = {{"info", mesh_info},
                                       {"cell", mesh_cell},
                                       {"map", mesh_map},
                                       {"glue", mesh_glue},
                                       {"mark_boundary", mesh_mark_boundary},
                                       {"mark_region", mesh_mark_region},
                                       {NULL, NULL}};
    static const luaL_Reg functions[] = {{"refine", core_refine},
                                         {"agglomerate", core_agglomerate},
                                         {"quality", core_quality},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    bind_class(L, MESH_CLASS, "Mesh", methods);
}
