/* Domains, their Voronoi meshes, and extrusion. */
#include "bindings/bind.h"
#include "polywg/extrude.h"
#include "polywg/voronoi.h"

#define DOMAIN_CLASS "polywg.domain"

static void release_domain(void *domain) {
    pwg_domain_release(domain);
}

static bind_handle *new_domain(lua_State *L) {
    return bind_new(L, DOMAIN_CLASS, release_domain);
}

static int finish_domain(lua_State *L, bind_handle *handle, pwg_domain *domain, pwg_status status,
                         const char *what) {
    handle->object = domain;
    bind_check(L, status, what);
    bind_account(L, pwg_domain_bytes(domain));
    return 1;
}

static const char *optional_text(lua_State *L, int index) {
    return lua_isnoneornil(L, index) ? NULL : bind_text(L, index);
}

static pwg_index check_count(lua_State *L, int index) {
    return bind_index(L, index) + 1;
}

typedef pwg_status box_maker(const double *, const double *, const char *, pwg_domain **);

/* (from, to, name) */
static int make_box(lua_State *L, box_maker *make, const char *what) {
    const vec3 from = bind_point(L, 1), to = bind_point(L, 2);
    const char *name = optional_text(L, 3);
    bind_handle *handle = new_domain(L);
    pwg_domain *domain = NULL;
    const pwg_status status = make(from.at, to.at, name, &domain);
    return finish_domain(L, handle, domain, status, what);
}

static int core_rectangle_domain(lua_State *L) {
    return make_box(L, pwg_domain_rectangle, "wg.domain.rectangle");
}

static int core_box_domain(lua_State *L) {
    return make_box(L, pwg_domain_box, "wg.domain.box");
}

/* (vertices, name) */
static int core_polygon_domain(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    const char *name = optional_text(L, 2);
    const pwg_index count = (pwg_index)MIN(lua_rawlen(L, 1), INT32_MAX);
    double(*xy)[2] = bind_scratch(L, (size_t)count, sizeof *xy);
    for (pwg_index v = 0; v < count; v++) {
        lua_rawgeti(L, 1, v + 1);
        const vec3 point = bind_point(L, -1);
        xy[v][0] = point.at[0];
        xy[v][1] = point.at[1];
        lua_pop(L, 1);
    }
    bind_handle *handle = new_domain(L);
    pwg_domain *domain = NULL;
    const pwg_status status = pwg_domain_polygon(count, *xy, name, &domain);
    return finish_domain(L, handle, domain, status, "wg.domain.polygon");
}

/* (center, radius, segments, name) */
static int core_disk_domain(lua_State *L) {
    const vec3 center = bind_point(L, 1);
    const double radius = luaL_checknumber(L, 2);
    const pwg_index segments = check_count(L, 3);
    const char *name = optional_text(L, 4);
    bind_handle *handle = new_domain(L);
    pwg_domain *domain = NULL;
    const pwg_status status = pwg_domain_disk(center.at, radius, segments, name, &domain);
    return finish_domain(L, handle, domain, status, "wg.domain.disk");
}

typedef pwg_status combiner(const pwg_domain *, const pwg_domain *, pwg_domain **);

static int combine_with(lua_State *L, combiner *combine, const char *what) {
    const pwg_domain *a = bind_object(L, 1, DOMAIN_CLASS), *b = bind_object(L, 2, DOMAIN_CLASS);
    bind_handle *handle = new_domain(L);
    pwg_domain *domain = NULL;
    const pwg_status status = combine(a, b, &domain);
    return finish_domain(L, handle, domain, status, what);
}

static int core_union(lua_State *L) {
    return combine_with(L, pwg_domain_union, "domain + domain");
}

static int core_difference(lua_State *L) {
    return combine_with(L, pwg_domain_difference, "domain - domain");
}

static int core_intersection(lua_State *L) {
    return combine_with(L, pwg_domain_intersection, "domain * domain");
}

static int domain_info(lua_State *L) {
    const pwg_domain *domain = bind_object(L, 1, DOMAIN_CLASS);
    double from[3], to[3];
    pwg_domain_bounds(domain, from, to);
    lua_newtable(L);
    bind_set_integer(L, "dim", pwg_domain_dim(domain));
    bind_set_integer(L, "pieces", pwg_domain_piece_count(domain));
    bind_set_integer(L, "holes", pwg_domain_hole_count(domain));
    bind_set_number(L, "measure", pwg_domain_measure(domain));
    bind_set_number(L, "boundary_measure", pwg_domain_boundary_measure(domain));
    bind_push_numbers(L, from, pwg_domain_dim(domain));
    lua_setfield(L, -2, "from");
    bind_push_numbers(L, to, pwg_domain_dim(domain));
    lua_setfield(L, -2, "to");
    lua_newtable(L);
    for (pwg_index i = 0; pwg_domain_boundary_name(domain, i); i++) {
        lua_pushstring(L, pwg_domain_boundary_name(domain, i));
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "boundaries");
    return 1;
}

enum { DENSITY_ARGUMENT = 5 };

typedef struct density_callback {
    lua_State *L;
    int dim;
} density_callback;

static pwg_status call_density(void *context, const double point[3], double *density) {
    const density_callback *call = context;
    const vec3 at = {{point[0], point[1], point[2]}};
    PWG_TRY(bind_call_at(call->L, DENSITY_ARGUMENT, at, call->dim, 1));
    return bind_pop_numbers(call->L, at, call->dim, 1, density);
}

/* (domain, cells, seed, lloyd, density) */
static int core_voronoi(lua_State *L) {
    const pwg_domain *domain = bind_object(L, 1, DOMAIN_CLASS);
    const pwg_index cells = check_count(L, 2), lloyd = check_count(L, 4);
    const uint64_t seed = (uint64_t)luaL_checkinteger(L, 3);
    const pwg_point_density density = lua_isfunction(L, DENSITY_ARGUMENT) ? call_density : NULL;
    density_callback call = {L, pwg_domain_dim(domain)};
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *mesh = NULL;
    const pwg_status status = pwg_mesh_voronoi(domain, cells, seed, lloyd, density, &call, &mesh);
    return bind_finish_mesh(L, handle, mesh, status, "wg.mesh.voronoi");
}

/* (mesh, height, layers, base, lid) */
static int core_extrude(lua_State *L) {
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    const double height = luaL_checknumber(L, 2);
    const pwg_index layers = check_count(L, 3);
    const char *base = bind_text(L, 4), *lid = bind_text(L, 5);
    bind_handle *handle = bind_new_mesh(L);
    pwg_mesh *extruded = NULL;
    const pwg_status status = pwg_mesh_extrude(mesh, height, layers, base, lid, &extruded);
    return bind_finish_mesh(L, handle, extruded, status, "mesh:extrude");
}

void bind_open_domain(lua_State *L) {
    static const luaL_Reg functions[] = {{"rectangle_domain", core_rectangle_domain},
                                         {"box_domain", core_box_domain},
                                         {"polygon_domain", core_polygon_domain},
                                         {"disk_domain", core_disk_domain},
                                         {"union", core_union},
                                         {"difference", core_difference},
                                         {"intersection", core_intersection},
                                         {"voronoi", core_voronoi},
                                         {"extrude", core_extrude},
                                         {NULL, NULL}};
    static const luaL_Reg methods[] = {{"info", domain_info}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    bind_class(L, DOMAIN_CLASS, "Domain", methods);
}
