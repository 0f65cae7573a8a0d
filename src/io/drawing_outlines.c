/* The edges of the cells, each once, as lines that carry u and so follow a warped surface. */
#include "base/parallel.h"
#include "io/drawing.h"

typedef struct cell_edge {
    pwg_index ends[2], cell;
} cell_edge;

typedef struct outlining {
    const pwg_solution *solution;
    const cell_edge *edges;
    int points_per_edge;
    vec3 *points;
    double *u;
    stored_mesh *grid;
} outlining;

static int compare_edges(const void *left, const void *right) {
    const cell_edge *a = left, *b = right;
    for (int i = 0; i < 2; i++)
        if (a->ends[i] != b->ends[i])
            return a->ends[i] - b->ends[i];
    return a->cell - b->cell;
}

/* `edges` has room for every vertex of every face. */
static pwg_index list_edges(const drawing *picture, cell_edge *edges) {
    const pwg_mesh *mesh = picture->mesh;
    pwg_index count = 0, distinct = 0, drawn = 0;
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        const index_span loop = jagged_row(&mesh->face_vertices, face);
        for (pwg_index i = 0; i < (mesh->dim == 2 ? 1 : loop.count); i++) {
            const pwg_index a = loop.at[i], b = loop.at[(i + 1) % loop.count];
            edges[count++] = (cell_edge){{MIN(a, b), MAX(a, b)}, mesh->sides.at[face].cell[0]};
        }
    }
    qsort(edges, (size_t)count, sizeof *edges, compare_edges);
    for (pwg_index i = 0; i < count; i++)
        if (i == 0 || edges[i].ends[0] != edges[distinct - 1].ends[0] ||
            edges[i].ends[1] != edges[distinct - 1].ends[1])
            edges[distinct++] = edges[i];
    for (pwg_index i = 0; i < distinct; i++)
        if (drawing_has(picture, edges[i].cell))
            edges[drawn++] = edges[i];
    return drawn;
}

static pwg_status draw_edge(void *context, pwg_index e, arena *scratch) {
    const outlining *work = context;
    const pwg_mesh *mesh = work->solution->space->mesh;
    const cell_edge edge = work->edges[e];
    const vec3 from = mesh->points.at[edge.ends[0]], to = mesh->points.at[edge.ends[1]];
    const int count = work->points_per_edge;
    const pwg_index first = e * count;
    sample_site site = {.cell = edge.cell, .rule = &(quadrature){.dim = 1}};
    DENSE_NEW(scratch, site.points, mesh->dim, count);
    for (int i = 0; i < count; i++) {
        const vec3 point =
            i + 1 < count ? vec3_step(from, (double)i / (count - 1), vec3_sub(to, from)) : to;
        for (int axis = 0; axis < mesh->dim; axis++)
            dense_row(site.points, axis)[i] = point.at[axis];
        work->points[first + i] = point;
        work->grid->vertices.items.at[first + i] = first + i;
    }
    work->grid->vertices.ends.at[e] = first + count;
    work->grid->types.at[e] = VTK_POLY_LINE;
    return solution_sample(work->solution, &site, scratch, work->u + first);
}

pwg_status drawing_make_outlines(drawing *picture, stored_mesh *grid) {
    const pwg_mesh *mesh = picture->mesh;
    const int steps = picture->cut.steps;
    arena *storage = &picture->storage;
    cell_edge *edges = NULL;
    ARENA_NEW(storage, edges, mesh->face_vertices.items.count);
    const pwg_index count = list_edges(picture, edges);
    const pwg_size points = (pwg_size)count * (steps + 1);
    outlining work = {picture->solution, edges, steps + 1, .grid = grid};
    PWG_TRY(stored_make_list(points, storage, &grid->vertices.items));
    PWG_TRY(stored_make_list(count, storage, &grid->vertices.ends));
    PWG_TRY(stored_make_list(count, storage, &grid->types));
    ARENA_NEW(storage, work.points, points);
    ARENA_NEW(storage, work.u, points);
    ARENA_NEW(storage, grid->point_arrays.at, 1);
    grid->points = (stored_array){"Points", 3, 3 * points, NULL, (const double *)work.points};
    grid->point_arrays.at[grid->point_arrays.count++] =
        (stored_array){"u", 1, points, NULL, work.u};
    return parallel_for(count, 256, draw_edge, &work);
}
