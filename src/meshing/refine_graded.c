/* Closes a marking, so that neighbours keep like sizes and no cell gathers many faces. It goes by
 * diameters and not by levels: a mesh of any origin has those, and they cannot drift apart. */
#include "mesh/polygon.h"
#include "meshing/refine.h"
#include "polywg/adapt.h"

/* A neighbour this many times as wide as a split cell is split too. Just under 2, it leaves a grid
 * with at most one level between neighbours. */
static const double WIDER = 1.9;

/* Below this many roundings of its coordinates, a cell's children could not be told to be aligned.
 */
static const double LEAST_WIDTH = 1e4;

typedef struct closure {
    const pwg_mesh *mesh;
    double *diameters; /* 0 until needed */
    bool *marked;
    pwg_index *cells, count;
    arena storage, scratch;
} closure;

static pwg_status measure(closure *work, pwg_index cell, index_span *vertices) {
    arena_reset(&work->scratch);
    PWG_TRY(mesh_cell_vertices(work->mesh, cell, &work->scratch, vertices));
    if (work->diameters[cell] == 0)
        work->diameters[cell] = points_diameter(work->mesh->points.at, *vertices);
    return PWG_OK;
}

static void mark(closure *work, pwg_index cell) {
    if (!work->marked[cell])
        work->cells[work->count++] = cell;
    work->marked[cell] = true;
}

static pwg_status mark_neighbours(closure *work, pwg_index cell) {
    const pwg_mesh *mesh = work->mesh;
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    index_span vertices;
    PWG_TRY(measure(work, cell, &vertices));
    PWG_CHECK(work->diameters[cell] > LEAST_WIDTH * points_resolution(mesh->points.at, vertices),
              PWG_ERR_MESH, "cell %d at %s is too small to be split in double precision", cell + 1,
              vec3_format(mesh->points.at[vertices.at[0]], mesh->dim).text);
    for (pwg_index f = 0; f < faces.count; f++) {
        const pwg_index other = mesh_neighbour(mesh, cell, faces.at[f]);
        if (other == NO_CELL || work->marked[other])
            continue;
        PWG_TRY(measure(work, other, &vertices));
        if (work->diameters[other] > WIDER * work->diameters[cell])
            mark(work, other);
    }
    return PWG_OK;
}

static pwg_status close_marking(closure *work, pwg_index count, const pwg_index *cells) {
    const pwg_mesh *mesh = work->mesh;
    PWG_CHECK(!cells || count >= 0, PWG_ERR_ARGUMENT, "the number of marked cells is negative");
    ARENA_NEW(&work->storage, work->diameters, mesh->cell_count);
    ARENA_NEW(&work->storage, work->marked, mesh->cell_count);
    ARENA_NEW(&work->storage, work->cells, mesh->cell_count);
    for (pwg_index i = 0; i < (cells ? count : mesh->cell_count); i++) {
        PWG_TRY(mesh_check_cell(mesh, cells ? cells[i] : i));
        mark(work, cells ? cells[i] : i);
    }
    for (pwg_index i = 0; i < work->count; i++)
        PWG_TRY(mark_neighbours(work, work->cells[i]));
    return PWG_OK;
}

pwg_status pwg_mesh_refine_graded(const pwg_mesh *mesh, pwg_index count, const pwg_index *cells,
                                  pwg_index *children, pwg_mesh **refined) {
    PWG_REQUIRE(mesh, refined);
    closure work = {.mesh = mesh};
    pwg_status status = close_marking(&work, count, cells);
    if (status == PWG_OK)
        status = refine_cells(mesh, work.count, work.cells, children, refined);
    arena_free(&work.storage);
    arena_free(&work.scratch);
    return status;
}
