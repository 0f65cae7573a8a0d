/* A vertex on the plane counts as below it. So a plane that runs along faces cuts only the
 * tetrahedra above them, and no case is special. */
#include "plot/section.h"

#include <float.h>

static double height_of(const section *cut, pwg_index vertex) {
    const vec3 point = cut->mesh->points.at[vertex];
    const double height = vec3_dot(vec3_sub(point, cut->point), cut->normal);
    double size = 0; /* of the terms, whose round-off must not decide the side */
    for (int i = 0; i < 3; i++)
        size +=
            fabs(cut->normal.at[i]) * fmax(fabs(cut->mesh->from.at[i]), fabs(cut->mesh->to.at[i]));
    return fabs(height) <= 16 * DBL_EPSILON * size ? 0 : height;
}

static double turn_of(const section *cut, const vec3 corner[3]) {
    const vec3 across = vec3_cross(vec3_sub(corner[1], corner[0]), vec3_sub(corner[2], corner[0]));
    return vec3_dot(across, vec3_cross(cut->right, cut->up));
}

double section_area(const section *cut, const section_triangle *triangle) {
    return turn_of(cut, triangle->corner) / 2 / (cut->to.x - cut->from.x) /
           (cut->to.y - cut->from.y);
}

static pwg_status add_triangle(section *cut, pwg_index cell, pwg_index s, vec3 a, vec3 b, vec3 c) {
    const double turn = turn_of(cut, (vec3[]){a, b, c});
    if (turn != 0)
        LIST_PUSH(cut->triangles,
                  (section_triangle){{a, turn > 0 ? b : c, turn > 0 ? c : b}, cell, s});
    return PWG_OK;
}

/* `position` is that of a face in the cell, or INNER_SIDE. The face's first cell draws it. */
static pwg_status add_edge(section *cut, pwg_index cell, pwg_index position, vec3 a, vec3 b) {
    if (position == INNER_SIDE || vec3_distance(a, b) == 0)
        return PWG_OK;
    const pwg_index face = jagged_row(&cut->mesh->cell_faces, cell).at[position];
    if (cut->mesh->sides.at[face].cell[0] == cell)
        LIST_PUSH(cut->edges, (section_edge){{a, b}, face});
    return PWG_OK;
}

static pwg_status take_triangle(section *cut, pwg_index cell, pwg_index s) {
    const simplex *shape = &cut->mesh->cell_parts.simplices.at[s];
    vec3 corner[3];
    for (int v = 0; v < 3; v++)
        corner[v] = cut->mesh->points.at[shape->vertex[v]];
    for (int v = 0; v < 3; v++)
        PWG_TRY(add_edge(cut, cell, shape->face[v], corner[(v + 1) % 3], corner[(v + 2) % 3]));
    return add_triangle(cut, cell, s, corner[0], corner[1], corner[2]);
}

/* Where an edge of a tetrahedron meets the plane. `ends` has a bit for each of its vertices. */
typedef struct crossing {
    vec3 point;
    int ends;
} crossing;

static int find_crossings(const section *cut, const simplex *shape, crossing found[4]) {
    const vec3 *points = cut->mesh->points.at;
    double height[4];
    int count = 0;
    for (int v = 0; v < 4; v++)
        height[v] = height_of(cut, shape->vertex[v]);
    for (int low = 0; low < 4; low++)
        for (int high = 0; height[low] <= 0 && high < 4; high++)
            if (height[high] > 0) {
                const vec3 from = points[shape->vertex[low]], to = points[shape->vertex[high]];
                const double share = height[low] / (height[low] - height[high]);
                found[count++] =
                    (crossing){vec3_step(from, share, vec3_sub(to, from)), 1 << low | 1 << high};
            }
    return count;
}

static pwg_status cut_tetrahedron(section *cut, pwg_index cell, pwg_index s) {
    static const int AROUND[2][4] = {{0, 1, 2}, {0, 1, 3, 2}};
    const simplex *shape = &cut->mesh->cell_parts.simplices.at[s];
    crossing found[4];
    const int count = find_crossings(cut, shape, found);
    for (int i = 0; i < count; i++) {
        const crossing a = found[AROUND[count == 4][i]],
                       b = found[AROUND[count == 4][(i + 1) % count]];
        const int opposite = __builtin_ctz(~(unsigned)(a.ends | b.ends));
        PWG_TRY(add_edge(cut, cell, shape->face[opposite], a.point, b.point));
        if (i > 0 && i + 1 < count)
            PWG_TRY(add_triangle(cut, cell, s, found[0].point, a.point, b.point));
    }
    return PWG_OK;
}

static pwg_status cut_cells(section *cut) {
    const pwg_index *start = cut->mesh->cell_parts.start;
    cut->edges.count = 0;
    for (pwg_index cell = 0; cell < cut->mesh->cell_count; cell++)
        for (pwg_index s = start[cell]; s < start[cell + 1]; s++)
            PWG_TRY(cut->mesh->dim == 2 ? take_triangle(cut, cell, s)
                                        : cut_tetrahedron(cut, cell, s));
    return PWG_OK;
}

/* z is up where it can be, and `right` runs with the axis that is nearest to it. */
static pwg_status set_frame(const double *point, const double *normal, section *cut) {
    const pwg_mesh *mesh = cut->mesh;
    PWG_CHECK(mesh->dim == 3 || (!point && !normal), PWG_ERR_ARGUMENT, "a 2D mesh takes no slice");
    const vec3 given = normal ? (vec3){{normal[0], normal[1], normal[2]}} : (vec3){{0, 0, 1}};
    const double size = fmax(fmax(fabs(given.at[0]), fabs(given.at[1])), fabs(given.at[2]));
    cut->normal = vec3_unit(vec3_scale(1 / size, given));
    cut->point = point ? (vec3){{point[0], point[1], point[2]}}
                       : vec3_scale(0.5, vec3_add(mesh->from, mesh->to));
    PWG_CHECK(isfinite(vec3_dot(cut->normal, cut->point)), PWG_ERR_ARGUMENT,
              "the slice needs a finite point, and a normal that is not zero");
    const vec3 above = fabs(cut->normal.at[2]) > 0.99 ? (vec3){{0, 1, 0}} : (vec3){{0, 0, 1}};
    cut->up = vec3_unit(vec3_step(above, -vec3_dot(above, cut->normal), cut->normal));
    cut->right = vec3_cross(cut->up, cut->normal);
    if (cut->right.at[fabs(cut->right.at[1]) > fabs(cut->right.at[0])] < 0)
        cut->right = vec3_scale(-1, cut->right);
    return PWG_OK;
}

static void find_bounds(section *cut) {
    cut->from = (spot){INFINITY, INFINITY};
    cut->to = (spot){-INFINITY, -INFINITY};
    for (pwg_index t = 0; t < cut->triangles.count; t++)
        for (int v = 0; v < 3; v++) {
            const vec3 point = cut->triangles.at[t].corner[v];
            const double x = vec3_dot(point, cut->right), y = vec3_dot(point, cut->up);
            cut->from = (spot){MIN(cut->from.x, x), MIN(cut->from.y, y)};
            cut->to = (spot){MAX(cut->to.x, x), MAX(cut->to.y, y)};
        }
}

pwg_status section_create(const pwg_mesh *mesh, const double *point, const double *normal,
                          section *cut) {
    *cut = (section){.mesh = mesh};
    PWG_TRY(set_frame(point, normal, cut));
    PWG_TRY(cut_cells(cut));
    if (cut->triangles.count == 0) { /* it may be the top of the mesh */
        cut->normal = vec3_scale(-1, cut->normal);
        PWG_TRY(cut_cells(cut));
    }
    find_bounds(cut);
    PWG_CHECK(cut->from.x < cut->to.x && cut->from.y < cut->to.y, PWG_ERR_ARGUMENT,
              "the slice meets no cell; the mesh lies between %s and %s",
              vec3_format(mesh->from, 3).text, vec3_format(mesh->to, 3).text);
    return PWG_OK;
}

void section_free(section *cut) {
    free(cut->triangles.at);
    free(cut->edges.at);
}
