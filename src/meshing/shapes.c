/* The domains that all others are made of. */
#include "meshing/domain.h"
#include "meshing/grid.h"

enum { MAX_SEGMENTS = 1000000 };

static pwg_status name_all(pwg_domain *domain, const char *name) {
    PWG_CHECK(!name || name[0] != '\0', PWG_ERR_ARGUMENT, "the name is empty");
    for (pwg_index i = 0; name && i < (domain->dim == 3 ? 6 : domain->segments.count); i++)
        PWG_TRY(groups_add_member(&domain->boundaries, name, i));
    return PWG_OK;
}

static pwg_status name_sides(pwg_domain *domain) {
    static const pwg_index SEGMENT_OF_SIDE[] = {3, 1, 0, 2};
    for (int side = 0; side < 2 * domain->dim; side++)
        PWG_TRY(groups_add_member(&domain->boundaries, grid_side_name(domain->dim, side),
                                  domain->dim == 3 ? side : SEGMENT_OF_SIDE[side]));
    return PWG_OK;
}

/* Rounding lets two sides in one line seem to cross, so an end near the line does not count. */
static pwg_status check_apart(segment own, segment other, double resolution) {
    const vec3 along = vec3_unit(segment_direction(own));
    const double before = planar_cross(along, vec3_sub(other.from, own.from));
    const double after = planar_cross(along, vec3_sub(other.to, own.from));
    PWG_CHECK(fmin(fabs(before), fabs(after)) <= resolution || !segments_cross(own, other),
              PWG_ERR_ARGUMENT, "the boundary crosses itself at %s",
              vec3_format(segment_point(other, before / (before - after)), 2).text);
    return PWG_OK;
}

/* No segment but the two at a vertex may come near it, and no two may cross. */
static pwg_status check_segment(const pwg_domain *domain, pwg_index i) {
    const pwg_index count = domain->segments.count;
    const segment own = domain->segments.at[i];
    const double resolution = domain_resolution(domain), length = vec3_distance(own.from, own.to);
    PWG_CHECK(length > resolution, PWG_ERR_ARGUMENT,
              "the side at %s is too short for the precision of the coordinates",
              vec3_format(own.from, 2).text);
    segment_search search = {.centre = own.from, .radius = length + resolution};
    for (pwg_index j; (j = domain_next_segment(domain, &search)) != NO_SEGMENT;) {
        const segment other = domain->segments.at[j];
        if (j == i || (j + 1) % count == i)
            continue;
        PWG_CHECK(segment_distance(other, own.from) > resolution, PWG_ERR_ARGUMENT,
                  "the boundary touches itself at %s", vec3_format(own.from, 2).text);
        PWG_TRY(check_apart(own, other, resolution));
    }
    return PWG_OK;
}

static pwg_status fill_ring(pwg_domain *domain, const vec3 *points, pwg_index count,
                            const char *name) {
    PWG_TRY(domain_add_ring(domain, points, count, false));
    PWG_TRY(domain_measure_rings(domain));
    for (pwg_index i = 0; i < count; i++)
        PWG_TRY(check_segment(domain, i));
    return name_all(domain, name);
}

static pwg_status fill_rectangle(pwg_domain *domain, const double *from, const double *to,
                                 const char *name) {
    const vec3 corners[] = {
        {{from[0], from[1]}}, {{to[0], from[1]}}, {{to[0], to[1]}}, {{from[0], to[1]}}};
    PWG_TRY(grid_check_corners(2, from, to));
    PWG_TRY(fill_ring(domain, corners, LENGTH(corners), name));
    return name ? PWG_OK : name_sides(domain);
}

pwg_status pwg_domain_rectangle(const double from[2], const double to[2], const char *name,
                                pwg_domain **domain) {
    PWG_REQUIRE(from, to, domain);
    pwg_domain *made = NULL;
    PWG_NEW(made, 1);
    return domain_finish(made, fill_rectangle(made, from, to, name), domain);
}

static pwg_status fill_box(pwg_domain *domain, const char *name) {
    PWG_TRY(grid_check_corners(3, domain->from.at, domain->to.at));
    const vec3 extent = vec3_sub(domain->to, domain->from);
    domain->measure = extent.at[0] * extent.at[1] * extent.at[2];
    for (int axis = 0; axis < 3; axis++)
        domain->boundary_measure += 2 * extent.at[axis] * extent.at[(axis + 1) % 3];
    PWG_CHECK(isnormal(domain->measure), PWG_ERR_ARGUMENT,
              "the box is too large or too small to compute with");
    return name ? name_all(domain, name) : name_sides(domain);
}

pwg_status pwg_domain_box(const double from[3], const double to[3], const char *name,
                          pwg_domain **domain) {
    PWG_REQUIRE(from, to, domain);
    pwg_domain *made = NULL;
    PWG_NEW(made, 1);
    *made = (pwg_domain){
        .dim = 3, .from = {{from[0], from[1], from[2]}}, .to = {{to[0], to[1], to[2]}}};
    return domain_finish(made, fill_box(made, name), domain);
}

/* Makes the domain inside the points if `listed`, the status of listing them, is PWG_OK. Frees the
 * points in any case. */
static pwg_status finish_polygon(point_list *points, pwg_status listed, const char *name,
                                 pwg_domain **domain) {
    pwg_domain *made = listed == PWG_OK ? memory_new(1, sizeof *made) : NULL;
    pwg_status status = listed == PWG_OK ? PWG_ERR_MEMORY : listed;
    if (made)
        status = fill_ring(made, points->at, points->count, name);
    free(points->at);
    return domain_finish(made, status, domain);
}

/* A vertex that repeats the next is dropped, so a polygon may end with its first vertex. */
static pwg_status list_vertices(pwg_index count, const double *coordinates, point_list *points) {
    PWG_CHECK(count <= MAX_SEGMENTS, PWG_ERR_ARGUMENT,
              "a polygon is limited to %d vertices, and this has %d", MAX_SEGMENTS, count);
    for (pwg_index v = 0; v < count; v++) {
        const double *own = coordinates + 2 * v, *next = coordinates + 2 * ((v + 1) % count);
        PWG_CHECK(isfinite(own[0]) && isfinite(own[1]), PWG_ERR_ARGUMENT, "vertex %d is not finite",
                  v + 1);
        if (own[0] != next[0] || own[1] != next[1])
            LIST_PUSH(*points, (vec3){{own[0], own[1]}});
    }
    PWG_CHECK(points->count >= 3, PWG_ERR_ARGUMENT, "a polygon needs 3 different vertices or more");
    return PWG_OK;
}

pwg_status pwg_domain_polygon(pwg_index vertex_count, const double *coordinates, const char *name,
                              pwg_domain **domain) {
    PWG_REQUIRE(coordinates, domain);
    point_list points = {0};
    return finish_polygon(&points, list_vertices(vertex_count, coordinates, &points), name, domain);
}

/* Whole quarter turns are made exactly, so the extreme points are exact. */
static vec3 circle_point(pwg_index i, pwg_index count) {
    const double angle = acos(0) * (4 * i % count) / count;
    vec3 point = {{cos(angle), sin(angle)}};
    for (pwg_index quarter = 0; quarter < 4 * i / count; quarter++)
        point = turn_left(point);
    return point;
}

static pwg_status list_circle(vec3 centre, double radius, pwg_index count, point_list *points) {
    PWG_CHECK(isfinite(vec3_norm(centre)), PWG_ERR_ARGUMENT, "center is too far to compute with");
    PWG_CHECK(radius > 0 && isfinite(radius), PWG_ERR_ARGUMENT,
              "radius must be positive and finite, not %g", radius);
    PWG_CHECK(count >= 3 && count <= MAX_SEGMENTS, PWG_ERR_ARGUMENT,
              "segments must be from 3 to %d, not %d", MAX_SEGMENTS, count);
    for (pwg_index i = 0; i < count; i++)
        LIST_PUSH(*points, vec3_step(centre, radius, circle_point(i, count)));
    return PWG_OK;
}

pwg_status pwg_domain_disk(const double center[2], double radius, pwg_index segments,
                           const char *name, pwg_domain **domain) {
    PWG_REQUIRE(center, domain);
    const vec3 centre = {{center[0], center[1]}};
    point_list points = {0};
    return finish_polygon(&points, list_circle(centre, radius, segments, &points), name, domain);
}
