/* Joins the cells of a diagram. A vertex is known by the sites and sides that meet there, never by
 * its place, so no tolerance is involved. */
#include "meshing/voronoi/diagram.h"

#include <string.h>

typedef struct vertex_key {
    pwg_index walls[4]; /* ascending, so the last is a site */
    pwg_index older;    /* the vertex before this with the same last site, plus one */
} vertex_key;

typedef struct stitching {
    const diagram *voronoi;
    mesh_draft *draft;
    index_list *walls;
    LIST(vertex_key) keys;
    pwg_index *newest; /* for each site, the head of that chain */
    arena scratch;
} stitching;

/* A vertex in a side of the box gets that side's coordinate exactly. */
static vec3 place(const diagram *voronoi, pwg_index site, const convex_corner *corner) {
    vec3 point = vec3_add(voronoi->sites.at[site], corner->point);
    for (int slot = 0; slot < voronoi->dim; slot++) {
        const pwg_index side = box_wall(corner->wall[slot]);
        if (side >= 0)
            point.at[side / 2] = (side % 2 ? voronoi->to : voronoi->from).at[side / 2];
    }
    return point;
}

static pwg_status find_vertex(stitching *job, pwg_index site, const convex_corner *corner,
                              pwg_index *vertex) {
    const int dim = job->voronoi->dim;
    vertex_key key = {.walls = {site}};
    memcpy(key.walls + 1, corner->wall, (size_t)dim * sizeof *key.walls);
    index_sort(key.walls, dim + 1);
    pwg_index *newest = &job->newest[key.walls[dim]];
    for (*vertex = *newest - 1; *vertex >= 0; *vertex = job->keys.at[*vertex].older - 1)
        if (memcmp(job->keys.at[*vertex].walls, key.walls, sizeof key.walls) == 0)
            return PWG_OK;
    key.older = *newest;
    *vertex = job->keys.count;
    *newest = *vertex + 1;
    LIST_PUSH(job->keys, key);
    return draft_add_point(job->draft, place(job->voronoi, site, corner));
}

static pwg_status add_polygon(const stitching *job, const convex *cell, const pwg_index *vertices) {
    for (pwg_index i = 0, c = 0; i < cell->count; i++, c = cell->corners[c].next[0]) {
        LIST_PUSH(job->draft->loops.items, vertices[c]);
        LIST_PUSH(*job->walls, cell->corners[c].wall[1]);
    }
    return jagged_end_row(&job->draft->loops);
}

static pwg_status add_faces(const stitching *job, const convex *cell, const pwg_index *vertices) {
    for (const convex_face *face = cell->faces; face < cell->faces + cell->face_count; face++) {
        for (pwg_index i = 0; i < face->corners.count; i++)
            LIST_PUSH(job->draft->loops.items, vertices[face->corners.at[i]]);
        LIST_PUSH(*job->walls, face->wall);
        PWG_TRY(jagged_end_row(&job->draft->loops));
    }
    return PWG_OK;
}

static pwg_status add_cell(stitching *job, pwg_index site) {
    convex cell;
    pwg_index *vertices = NULL;
    arena_reset(&job->scratch);
    PWG_TRY(diagram_cell(job->voronoi, site, &job->scratch, &cell));
    ARENA_NEW(&job->scratch, vertices, cell.count);
    for (pwg_index c = 0; c < cell.count; c++)
        PWG_TRY(find_vertex(job, site, &cell.corners[c], &vertices[c]));
    PWG_TRY((cell.dim == 2 ? add_polygon : add_faces)(job, &cell, vertices));
    return draft_end_cell(job->draft);
}

static pwg_status add_cells(stitching *job) {
    PWG_NEW(job->newest, job->voronoi->sites.count);
    LIST_RESERVE(job->keys, job->voronoi->sites.count);
    for (pwg_index site = 0; site < job->voronoi->sites.count; site++)
        PWG_TRY(add_cell(job, site));
    return PWG_OK;
}

pwg_status diagram_draft(const diagram *voronoi, mesh_draft *draft, index_list *walls) {
    stitching job = {.voronoi = voronoi, .draft = draft, .walls = walls};
    const pwg_status status = add_cells(&job);
    free(job.keys.at);
    free(job.newest);
    arena_free(&job.scratch);
    return status;
}
