/* Collapses the tiny edges of a planar mesh. Cells keep their old loops until the end, and are read
 * through the merges made so far. A triangle that loses an edge is gone. */
#include "mesh/polygon.h"
#include "meshing/voronoi/trim.h"

/* An edge is tiny below the first share of one cell's size, and the second of the other's. */
static const double TINY_EDGE = 0.1, SHORT_EDGE = 0.3;

/* A collapse must leave each cell's worst triangle this good, or half as good as it was. */
static const double FAIR_QUALITY = 0.03;

enum { PASSES = 2 };

typedef struct vertex_state {
    pwg_index merged_into; /* itself, if it remains */
    pwg_index next_merged; /* those that became one vertex form a cycle */
    pwg_index number;      /* in the final mesh, plus one */
    vertex_rank rank;
} vertex_state;

typedef struct collapser {
    trimming *trim;
    point_list points;
    jagged loops, cells_of_vertex;
    vertex_state *vertices;
    arena scratch;
} collapser;

/* Vertex `lost` joins `kept`, which moves to `place`. */
typedef struct merge {
    pwg_index lost, kept;
    vec3 place;
    double length; /* of the edge between them */
} merge;

static pwg_index survivor(const collapser *job, pwg_index vertex) {
    while (job->vertices[vertex].merged_into != vertex)
        vertex = job->vertices[vertex].merged_into;
    return vertex;
}

/* The cell as it is, or as it would be after the merge if one is given. */
static pwg_status read_cell(collapser *job, pwg_index cell, const merge *plan, index_span *loop) {
    const index_span old = jagged_row(&job->loops, cell);
    pwg_index *vertices = NULL, count = 0;
    ARENA_NEW(&job->scratch, vertices, old.count);
    for (pwg_index i = 0; i < old.count; i++) {
        const pwg_index vertex = survivor(job, old.at[i]);
        vertices[count] = plan && vertex == plan->lost ? plan->kept : vertex;
        count += count == 0 || vertices[count] != vertices[count - 1];
    }
    *loop = (index_span){vertices, count - (vertices[0] == vertices[count - 1])};
    return PWG_OK;
}

/* The least area over sum of squared sides in the cell's triangles; 0 unless the cell is valid. */
static pwg_status measure_quality(collapser *job, index_span loop, double *quality) {
    const vec3 *points = job->points.at;
    simplex *triangles = NULL;
    ARENA_NEW(&job->scratch, triangles, loop.count);
    *quality = 0;
    for (pwg_index i = 0; i < loop.count; i++)
        if (index_find(loop, loop.at[i]) != i)
            return PWG_OK;
    const pwg_status status = polygon_triangulate(points, loop, &job->scratch, triangles);
    if (status != PWG_OK)
        return status == PWG_ERR_MESH ? PWG_OK : status;
    *quality = INFINITY;
    for (const simplex *t = triangles; t < triangles + loop.count - 2; t++) {
        const vec3 a = vec3_sub(points[t->vertex[1]], points[t->vertex[0]]);
        const vec3 b = vec3_sub(points[t->vertex[2]], points[t->vertex[0]]), c = vec3_sub(a, b);
        const double sides = vec3_dot(a, a) + vec3_dot(b, b) + vec3_dot(c, c);
        *quality = fmin(*quality, fmax(0, planar_cross(a, b) / sides));
    }
    return PWG_OK;
}

typedef struct verdict {
    bool sound;
    int cells_at_edge;
} verdict;

static pwg_status judge_cell(collapser *job, pwg_index cell, const merge *plan, verdict *result) {
    index_span before, after;
    PWG_TRY(read_cell(job, cell, NULL, &before));
    PWG_TRY(read_cell(job, cell, plan, &after));
    if (before.count >= 3 && after.count < before.count) {
        result->cells_at_edge++;
        result->sound = plan->length < SHORT_EDGE * job->trim->sizes.at[cell];
    }
    if (after.count < 3 || !result->sound)
        return PWG_OK;
    double old_quality = 0, new_quality = 0;
    const vec3 old_place = job->points.at[plan->kept];
    job->points.at[plan->kept] = plan->place;
    const pwg_status status = measure_quality(job, after, &new_quality);
    job->points.at[plan->kept] = old_place;
    if (status != PWG_OK || new_quality > FAIR_QUALITY)
        return status;
    PWG_TRY(measure_quality(job, before, &old_quality));
    result->sound = new_quality > old_quality / 2;
    return PWG_OK;
}

/* Lists, each once, the cells at either end of the edge. */
static pwg_status list_cells(const collapser *job, const merge *plan, index_list *cells) {
    cells->count = 0;
    for (int end = 0; end < 2; end++) {
        const pwg_index first = end ? plan->kept : plan->lost;
        pwg_index vertex = first;
        do {
            const index_span row = jagged_row(&job->cells_of_vertex, vertex);
            for (pwg_index i = 0; i < row.count; i++)
                if (index_find((index_span){cells->at, cells->count}, row.at[i]) < 0)
                    LIST_PUSH(*cells, row.at[i]);
            vertex = job->vertices[vertex].next_merged;
        } while (vertex != first);
    }
    return PWG_OK;
}

static merge plan_merge(const collapser *job, pwg_index a, pwg_index b) {
    const bool a_stays = job->vertices[a].rank > job->vertices[b].rank;
    const pwg_index lost = a_stays ? b : a, kept = a_stays ? a : b;
    const double share = job->vertices[a].rank == job->vertices[b].rank ? 0.5 : 0;
    const segment edge = {job->points.at[kept], job->points.at[lost]};
    return (merge){lost, kept, segment_point(edge, share), vec3_distance(edge.from, edge.to)};
}

/* A crossing may slide along the boundary, but not cut across the domain. */
static pwg_status try_merge(collapser *job, merge plan, index_list *cells) {
    vertex_state *lost = &job->vertices[plan.lost], *kept = &job->vertices[plan.kept];
    verdict result = {.sound = lost->rank != DOMAIN_VERTEX};
    PWG_TRY(list_cells(job, &plan, cells));
    for (pwg_index i = 0; result.sound && i < cells->count; i++)
        PWG_TRY(judge_cell(job, cells->at[i], &plan, &result));
    if (!result.sound || result.cells_at_edge != (lost->rank == CROSSING ? 1 : 2))
        return PWG_OK;
    const pwg_index next = lost->next_merged;
    lost->next_merged = kept->next_merged;
    kept->next_merged = next;
    lost->merged_into = plan.kept;
    job->points.at[plan.kept] = plan.place;
    return PWG_OK;
}

static pwg_status collapse_cell(collapser *job, pwg_index cell, index_list *cells) {
    const index_span loop = jagged_row(&job->loops, cell);
    const double tiny = TINY_EDGE * job->trim->sizes.at[cell];
    for (pwg_index i = 0; i < loop.count; i++) {
        const pwg_index a = survivor(job, loop.at[i]);
        const pwg_index b = survivor(job, loop.at[(i + 1) % loop.count]);
        if (a == b || vec3_distance(job->points.at[a], job->points.at[b]) >= tiny)
            continue;
        arena_reset(&job->scratch);
        PWG_TRY(try_merge(job, plan_merge(job, a, b), cells));
    }
    return PWG_OK;
}

static pwg_status write_cell(collapser *job, pwg_index cell) {
    mesh_draft *draft = job->trim->draft;
    index_span loop;
    arena_reset(&job->scratch);
    PWG_TRY(read_cell(job, cell, NULL, &loop));
    if (loop.count < 3)
        return PWG_OK;
    for (pwg_index i = 0; i < loop.count; i++) {
        vertex_state *vertex = &job->vertices[loop.at[i]];
        if (vertex->number == 0) {
            PWG_TRY(draft_add_point(draft, job->points.at[loop.at[i]]));
            vertex->number = draft->points.count;
        }
        LIST_PUSH(draft->loops.items, vertex->number - 1);
    }
    PWG_TRY(jagged_end_row(&draft->loops));
    return draft_end_cell(draft);
}

static pwg_status collapse_all(collapser *job, index_list *cells) {
    const stop_list *stops = &job->trim->stops;
    PWG_NEW(job->vertices, job->points.count);
    for (pwg_index v = 0; v < job->points.count; v++)
        job->vertices[v] = (vertex_state){v, v, 0, INNER_VERTEX};
    for (const boundary_stop *stop = stops->at; stop < stops->at + stops->count; stop++)
        job->vertices[stop->vertex].rank = stop->site_left == NO_SITE ? DOMAIN_VERTEX : CROSSING;
    PWG_TRY(jagged_transpose(&job->loops, job->points.count, &job->cells_of_vertex));
    for (int pass = 0; pass < PASSES; pass++)
        for (pwg_index cell = 0; cell < jagged_count(&job->loops); cell++)
            PWG_TRY(collapse_cell(job, cell, cells));
    for (pwg_index cell = 0; cell < jagged_count(&job->loops); cell++)
        PWG_TRY(write_cell(job, cell));
    for (boundary_stop *stop = stops->at; stop < stops->at + stops->count; stop++)
        stop->vertex = job->vertices[survivor(job, stop->vertex)].number - 1;
    return PWG_OK;
}

pwg_status collapse_edges(trimming *trim) {
    collapser job = {.trim = trim, .points = trim->draft->points, .loops = trim->draft->loops};
    index_list cells = {0};
    trim->draft->points = (point_list){0};
    trim->draft->loops = (jagged){0};
    trim->draft->cell_ends.count = 0;
    const pwg_status status = collapse_all(&job, &cells);
    free(cells.at);
    free(job.points.at);
    jagged_free(&job.loops);
    jagged_free(&job.cells_of_vertex);
    free(job.vertices);
    arena_free(&job.scratch);
    return status;
}
