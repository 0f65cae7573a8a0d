/* The contract of subdivision, on many random polyhedra: unions of cells of a grid. */
#include "check.h"
#include "mesh/clip.h"
#include "mesh/draft.h"
#include "mesh/front.h"
#include "mesh/polygon.h"

#include <string.h>

typedef struct tally {
    int cells, tetrahedra, faces, added_points;
    double least_plumpness;
} tally;

static bool same_side(const simplex *a, int i, const simplex *b, int j) {
    const simplex left = simplex_side(a, 3, i), right = simplex_side(b, 3, j);
    return memcmp(left.vertex, right.vertex, sizeof left.vertex) == 0;
}

/* An inner side belongs to one other tetrahedron, which lies on its other side. */
static void check_inner_side(const patch *cell, pwg_index t, int i) {
    const simplex *own = &cell->simplices[t];
    const plane wall = fence_of_tetrahedron(cell->points, own->vertex).wall[i];
    int found = 0;
    for (pwg_index u = 0; u < cell->count; u++)
        for (int j = 0; j < 4 && u != t; j++)
            if (same_side(own, i, &cell->simplices[u], j)) {
                CHECK(cell->simplices[u].face[j] == INNER_SIDE);
                CHECK(plane_height(&wall, cell->points[cell->simplices[u].vertex[j]]) < 0);
                found++;
            }
    CHECK(found == 1);
}

/* A side on a face lies in its plane and within its outline, with the tetrahedron inside the cell.
 */
static double check_outer_side(const pwg_mesh *mesh, pwg_index cell, pwg_index face,
                               const simplex *own, int i) {
    const vec3 *p = mesh->points.at, normal = vec3_unit(mesh_outward_area(mesh, cell, face));
    const index_span loop = jagged_row(&mesh->face_vertices, face);
    const plane level = {p[loop.at[0]], normal};
    const simplex side = simplex_side(own, 3, i);
    const vec3 corners[] = {p[side.vertex[0]], p[side.vertex[1]], p[side.vertex[2]]};
    const double size = mesh->largest_diameter;
    for (int j = 0; j < 3; j++)
        CHECK_NEAR(plane_height(&level, corners[j]), 0, 1e-8 * size);
    CHECK(plane_height(&level, p[own->vertex[i]]) < 0);
    double common = 0;
    for (pwg_index j = 2; j < loop.count; j++)
        common += triangles_common_area((vec3[]){p[loop.at[0]], p[loop.at[j - 1]], p[loop.at[j]]},
                                        corners, normal);
    const affine_map map = simplex_map(&side, 2, p);
    CHECK_NEAR(fabs(common), affine_measure(&map), 1e-10 * size * size);
    return affine_measure(&map);
}

static void check_cell(const pwg_mesh *mesh, pwg_index cell, tally *seen) {
    const patch shape = mesh_cell_patch(mesh, cell);
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    double *covered = calloc((size_t)faces.count, sizeof *covered), volume = 0;
    for (pwg_index t = 0; t < shape.count; t++) {
        const simplex *own = &shape.simplices[t];
        seen->least_plumpness =
            fmin(seen->least_plumpness, tetrahedron_plumpness(shape.points, own->vertex));
        for (int i = 0; i < 4; i++) {
            CHECK(i == 0 || own->vertex[i - 1] < own->vertex[i]);
            if (own->face[i] == INNER_SIDE)
                check_inner_side(&shape, t, i);
            else
                covered[own->face[i]] +=
                    check_outer_side(mesh, cell, faces.at[own->face[i]], own, i);
        }
    }
    for (pwg_index f = 0; f < faces.count; f++) {
        const vec3 area = mesh_outward_area(mesh, cell, faces.at[f]);
        const vec3 corner = shape.points[mesh_outward_vertex(mesh, cell, faces.at[f], 0)];
        CHECK_NEAR(covered[f], vec3_norm(area), 1e-10 * pow(mesh->largest_diameter, 2));
        volume += vec3_dot(area, vec3_sub(corner, mesh->from)) / 3;
    }
    CHECK_NEAR(patch_measure(&shape), volume, 1e-8 * volume);
    free(covered);
    seen->cells++;
    seen->tetrahedra += shape.count;
    seen->faces += faces.count;
}

static void check_mesh(const pwg_mesh *mesh, tally *seen) {
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        check_cell(mesh, cell, seen);
    seen->added_points += mesh->points.count - mesh->vertex_count;
}

typedef struct distortion {
    const char *name;
    double jitter, squash;
    bool single_precision;
    uint64_t random;
} distortion;

/* Shakes the point, squashes it, and turns it so that no plane is exact. */
static pwg_status distort(void *context, double point[3]) {
    distortion *how = context;
    for (int axis = 0; axis < 3; axis++)
        point[axis] += how->jitter * next_random(&how->random);
    point[2] *= how->squash;
    for (int axis = 0; axis < 2; axis++) {
        const double x = point[axis], y = point[axis + 1];
        point[axis] = 0.6 * x - 0.8 * y;
        point[axis + 1] = 0.8 * x + 0.6 * y;
    }
    for (int axis = 0; axis < 3 && how->single_precision; axis++)
        point[axis] = (float)point[axis];
    return PWG_OK;
}

static pwg_mesh *distorted_grid(const char *cells, distortion *how) {
    pwg_mesh *grid = NULL, *distorted = NULL;
    CHECK_OK(pwg_mesh_box((pwg_index[]){4, 4, 4}, cells, (double[]){0, 0, 0}, (double[]){4, 4, 4},
                          &grid));
    CHECK_OK(pwg_mesh_map(grid, distort, how, &distorted));
    pwg_mesh_release(grid);
    return distorted;
}

static pwg_index pick(pwg_index count, uint64_t *random) {
    return (pwg_index)((next_random(random) + 1) / 2 * count);
}

/* The cells that a random walk visits, as one cell. */
static pwg_status random_union(const pwg_mesh *grid, int size, uint64_t *random, pwg_mesh **mesh) {
    bool *taken = calloc((size_t)grid->cell_count, sizeof *taken);
    for (pwg_index cell = pick(grid->cell_count, random); size > 0;) {
        size -= !taken[cell];
        taken[cell] = true;
        const index_span faces = jagged_row(&grid->cell_faces, cell);
        const pwg_index next = mesh_neighbour(grid, cell, faces.at[pick(faces.count, random)]);
        cell = next == NO_CELL ? cell : next;
    }
    mesh_draft draft = {.dim = 3};
    for (pwg_index v = 0; v < grid->vertex_count; v++)
        CHECK_OK(draft_add_point(&draft, grid->points.at[v]));
    for (pwg_index face = 0; face < grid->face_count; face++) {
        const pwg_index *cells = grid->sides.at[face].cell;
        if (taken[cells[0]] != (cells[1] != NO_CELL && taken[cells[1]]))
            CHECK_OK(draft_add_loop(&draft, jagged_row(&grid->face_vertices, face)));
    }
    free(taken);
    return draft_finish(&draft, draft_end_cell(&draft), mesh);
}

static void report(const char *name, const char *cells, const tally *seen) {
    printf("%-10s %-12s %4d cells, %5.1f faces, %5.1f tetrahedra, %4.1f added points, plumpness "
           "%.1e\n",
           name, cells, seen->cells, (double)seen->faces / seen->cells,
           (double)seen->tetrahedra / seen->cells, (double)seen->added_points / seen->cells,
           seen->least_plumpness);
}

static void test_unions(const char *cells, distortion how, int count) {
    pwg_mesh *grid = distorted_grid(cells, &how);
    tally seen = {.least_plumpness = 1};
    for (int i = 0; i < count; i++) {
        pwg_mesh *mesh = NULL;
        const pwg_status status = random_union(grid, 2 + i % 24, &how.random, &mesh);
        if (status != PWG_OK && strstr(pwg_error_message(), "more than one surface"))
            continue; /* the walk enclosed a cavity */
        CHECK_THAT(status == PWG_OK, "%s %s %d: %s", how.name, cells, i, pwg_error_message());
        check_mesh(mesh, &seen);
        pwg_mesh_release(mesh);
    }
    report(how.name, cells, &seen);
    CHECK(seen.cells > 0.9 * count);
    pwg_mesh_release(grid);
}

static void test_grids_keep_their_cuts(const char *cells, pwg_index per_cell) {
    pwg_mesh *grid = distorted_grid(cells, &(distortion){.squash = 1});
    check_mesh(grid, &(tally){0});
    CHECK(grid->cell_parts.simplices.count == per_cell * grid->cell_count);
    CHECK(grid->points.count == grid->vertex_count);
    pwg_mesh_release(grid);
}

int main(int argc, char **argv) {
    static const char *const CELLS[] = {"tetrahedron", "wedge", "hexahedron"};
    static const distortion WAYS[] = {{"turned", 0, 1, false, 1},
                                      {"rounded", 0, 1, true, 2},
                                      {"shaken", 0.01, 1, false, 3},
                                      {"jumbled", 0.2, 1, false, 4},
                                      {"squashed", 0, 1e-3, false, 5}};
    const int count = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 48;
    for (int kind = 0; kind < LENGTH(CELLS); kind++) {
        test_grids_keep_their_cuts(CELLS[kind], (pwg_index[]){1, 3, 6}[kind]);
        for (int way = 0; way < LENGTH(WAYS); way++)
            test_unions(CELLS[kind], WAYS[way], count);
    }
    return 0;
}
