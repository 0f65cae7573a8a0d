/* Makes one cell of each part. Faces between the same two parts that lie in one plane or line, and
 * have the same names, become one face: that saves unknowns and simplices. */
#include "base/progress.h"
#include "mesh/clip.h"
#include "mesh/draft.h"
#include "mesh/outline.h"
#include "mesh/polygon.h"
#include "meshing/partition.h"

/* Well below the warp at which the merged face would be cut into triangles again. */
static const double COPLANAR = 1e-10;

/* A face of the fine mesh between two parts. On the boundary part[1] is NO_CELL. */
typedef struct border {
    pwg_index part[2], names, face;
    const struct border *merged_into; /* the first of those that become one face */
} border;

/* A vertex can go if it lies straight between its only two neighbours. */
typedef struct vertex_use {
    int neighbour_count;
    pwg_index neighbour[2], names;
    pwg_index number; /* in the new mesh, or -1 */
} vertex_use;

typedef struct merging {
    const pwg_mesh *mesh;
    jagged parts;
    pwg_index *part_of_cell;
    LIST(border) borders;
    jagged outlines, borders_at; /* the loops of the borders, and the borders at each vertex */
    jagged loops;                /* the new faces, turned out of part[0] */
    index_list border_of_loop;
    jagged loop_parts, part_loops;
    vertex_use *uses;
    arc_list arcs;
    index_list list;
    arena scratch;
    mesh_draft draft;
} merging;

static int compare_runs(const border *a, const border *b) {
    for (int i = 0; i < 2; i++)
        if (a->part[i] != b->part[i])
            return a->part[i] - b->part[i];
    return a->names - b->names;
}

static int compare_borders(const void *left, const void *right) {
    const border *a = left, *b = right;
    return compare_runs(a, b) != 0 ? compare_runs(a, b) : a->face - b->face;
}

static pwg_status list_borders(merging *job) {
    const pwg_mesh *mesh = job->mesh;
    pwg_index *names = NULL;
    ARENA_NEW(&job->scratch, job->part_of_cell, mesh->cell_count);
    for (pwg_index part = 0, i = 0; part < jagged_count(&job->parts); part++)
        for (; i < job->parts.ends.at[part]; i++)
            job->part_of_cell[job->parts.items.at[i]] = part;
    PWG_TRY(groups_classify(&mesh->boundaries, mesh->face_count, &job->scratch, &names));
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        const pwg_index *cells = mesh->sides.at[face].cell, a = job->part_of_cell[cells[0]];
        const pwg_index b = cells[1] == NO_CELL ? NO_CELL : job->part_of_cell[cells[1]];
        if (a != b)
            LIST_PUSH(job->borders, (border){{MAX(a, b), MIN(a, b)}, names[face], face, NULL});
    }
    qsort(job->borders.at, (size_t)job->borders.count, sizeof(border), compare_borders);
    return PWG_OK;
}

/* The fine cell on the side of part[0]. */
static pwg_index inner_cell(const merging *job, const border *own) {
    const pwg_index *cells = job->mesh->sides.at[own->face].cell;
    return cells[job->part_of_cell[cells[0]] != own->part[0]];
}

static pwg_status list_outlines(merging *job) {
    const pwg_mesh *mesh = job->mesh;
    for (const border *own = job->borders.at; own < job->borders.at + job->borders.count; own++) {
        const pwg_index cell = inner_cell(job, own);
        for (pwg_index i = 0; i < jagged_row(&mesh->face_vertices, own->face).count; i++)
            LIST_PUSH(job->outlines.items, mesh_outward_vertex(mesh, cell, own->face, i));
        PWG_TRY(jagged_end_row(&job->outlines));
    }
    return jagged_transpose(&job->outlines, mesh->vertex_count, &job->borders_at);
}

static index_span outline_of(const merging *job, const border *own) {
    return jagged_row(&job->outlines, (pwg_index)(own - job->borders.at));
}

static bool lies_in(const merging *job, const border *own, const plane *level) {
    const vec3 *p = job->mesh->points.at;
    const index_span loop = jagged_row(&job->mesh->face_vertices, own->face);
    const double resolution = points_resolution(p, loop);
    for (pwg_index i = 0; i < loop.count; i++)
        if (fabs(plane_height(level, p[loop.at[i]])) >
            COPLANAR * vec3_distance(p[loop.at[i]], level->origin) + resolution)
            return false;
    return vec3_dot(mesh_outward_area(job->mesh, inner_cell(job, own), own->face), level->normal) >
           0;
}

static bool arcs_hold(const arc_list *arcs, pwg_index vertex) {
    for (pwg_index i = 0; i < arcs->count; i++)
        if (arcs->at[i].from == vertex)
            return true;
    return false;
}

/* Where a third part touches the merged face from within, that edge or vertex must stay. */
static bool edge_must_stay(const merging *job, const border *first, pwg_index a, pwg_index b) {
    const index_span around = jagged_row(&job->borders_at, a);
    for (pwg_index i = 0; i < around.count; i++) {
        const border *other = &job->borders.at[around.at[i]];
        if (other->merged_into == first)
            continue;
        const index_span loop = outline_of(job, other);
        const pwg_index at = index_find(loop, b);
        if ((at >= 0 && (loop_next(loop, at) == a || loop_next(loop, index_find(loop, a)) == b)) ||
            !arcs_hold(&job->arcs, a))
            return true;
    }
    return false;
}

static pwg_status keep_touched_edges(merging *job, const border *own, vec3 normal) {
    const index_span loop = outline_of(job, own);
    for (pwg_index i = 0; i < loop.count; i++)
        if (edge_must_stay(job, own->merged_into, loop.at[i], loop_next(loop, i)))
            PWG_TRY(arcs_cut_if_inside(&job->arcs, job->mesh->points.at, normal, loop.at[i],
                                       loop_next(loop, i)));
    return PWG_OK;
}

static pwg_status merge_coplanar(merging *job, border *first) {
    const pwg_mesh *mesh = job->mesh;
    const border *end = job->borders.at + job->borders.count;
    const plane level = {mesh->points.at[jagged_row(&mesh->face_vertices, first->face).at[0]],
                         vec3_unit(mesh_outward_area(mesh, inner_cell(job, first), first->face))};
    job->arcs.count = 0;
    for (border *own = first; own < end && compare_runs(first, own) == 0; own++)
        if (own == first || (!own->merged_into && lies_in(job, own, &level))) {
            own->merged_into = first;
            PWG_TRY(arcs_add_loop(&job->arcs, outline_of(job, own)));
        }
    arcs_cancel(&job->arcs);
    for (const border *own = first; own < end && compare_runs(first, own) == 0; own++)
        if (own->merged_into == first)
            PWG_TRY(keep_touched_edges(job, own, level.normal));
    return outline_trace(mesh->points.at, level.normal, &job->arcs, &job->loops);
}

static pwg_status make_faces(merging *job) {
    for (pwg_index b = 0; b < job->borders.count; b++) {
        border *own = &job->borders.at[b];
        if (job->mesh->dim == 2)
            PWG_TRY(jagged_add_row(&job->loops, outline_of(job, own)));
        else if (!own->merged_into)
            PWG_TRY(merge_coplanar(job, own));
        while (job->border_of_loop.count < jagged_count(&job->loops)) {
            LIST_PUSH(job->border_of_loop, b);
            PWG_TRY(jagged_add_row(&job->loop_parts, (index_span){own->part, 2}));
        }
    }
    return jagged_transpose(&job->loop_parts, jagged_count(&job->parts), &job->part_loops);
}

static const border *border_of(const merging *job, pwg_index loop) {
    return &job->borders.at[job->border_of_loop.at[loop]];
}

/* In 2D a vertex between two names must stay; in 3D it then has a third neighbour. */
static void note_neighbour(vertex_use *use, pwg_index neighbour, pwg_index names) {
    if (use->neighbour_count > 2 ||
        index_find((index_span){use->neighbour, use->neighbour_count}, neighbour) >= 0)
        return;
    if (use->neighbour_count == 2 || (use->neighbour_count == 1 && use->names != names))
        use->neighbour_count = 3;
    else
        use->neighbour[use->neighbour_count++] = neighbour;
    use->names = names;
}

static pwg_status keep_vertices(merging *job) {
    const pwg_mesh *mesh = job->mesh;
    ARENA_NEW(&job->scratch, job->uses, mesh->vertex_count);
    for (pwg_index row = 0; row < jagged_count(&job->loops); row++) {
        const index_span loop = jagged_row(&job->loops, row);
        const pwg_index names = mesh->dim == 2 ? border_of(job, row)->names : 0;
        for (pwg_index i = 0; i < loop.count; i++) {
            note_neighbour(&job->uses[loop.at[i]], loop_next(loop, i), names);
            note_neighbour(&job->uses[loop_next(loop, i)], loop.at[i], names);
        }
    }
    for (pwg_index v = 0; v < mesh->vertex_count; v++) {
        vertex_use *use = &job->uses[v];
        const bool goes =
            use->neighbour_count == 0 ||
            (use->neighbour_count == 2 &&
             path_is_straight(mesh->points.at, use->neighbour[0], v, use->neighbour[1]));
        use->number = goes ? -1 : job->draft.points.count;
        if (!goes)
            PWG_TRY(draft_add_point(&job->draft, mesh->points.at[v]));
    }
    return PWG_OK;
}

/* A face in the new numbers. An edge in 2D runs on to the next vertex that stays, and is empty if
 * its start has gone. */
static pwg_status renumber(merging *job, pwg_index row, index_span *face) {
    const index_span loop = jagged_row(&job->loops, row);
    job->list.count = 0;
    for (pwg_index i = 0; i < loop.count; i++) {
        pwg_index before = loop.at[0], v = loop.at[i];
        while (loop.count == 2 && job->list.count == 1 && job->uses[v].number < 0) {
            const pwg_index *around = job->uses[v].neighbour, next = around[around[0] == before];
            before = v;
            v = next;
        }
        if (job->uses[v].number >= 0)
            LIST_PUSH(job->list, job->uses[v].number);
    }
    *face = (index_span){job->list.at, job->list.count > 1 ? job->list.count : 0};
    return PWG_OK;
}

static pwg_status add_cell(merging *job, pwg_index part) {
    const index_span rows = jagged_row(&job->part_loops, part);
    mesh_draft *draft = &job->draft;
    job->arcs.count = 0;
    for (pwg_index i = 0; i < rows.count; i++) {
        const bool turned = border_of(job, rows.at[i])->part[0] != part;
        index_span face;
        PWG_TRY(renumber(job, rows.at[i], &face));
        if (draft->dim == 3)
            PWG_TRY(draft_add_loop(draft, face));
        else if (face.count > 0)
            LIST_PUSH(job->arcs, (arc){face.at[turned], face.at[!turned]});
    }
    if (draft->dim == 2)
        PWG_TRY(outline_trace(draft->points.at, (vec3){{0, 0, 1}}, &job->arcs, &draft->loops));
    return draft_end_cell(draft);
}

static pwg_status keep_boundary(merging *job, const mesh_group *group) {
    for (pwg_index row = 0; row < jagged_count(&job->loops); row++) {
        const border *own = border_of(job, row);
        index_span face = {0};
        if (own->part[1] == NO_CELL && group_contains(group, own->face))
            PWG_TRY(renumber(job, row, &face));
        if (face.count > 0)
            PWG_TRY(draft_mark_face(&job->draft, group->name, face));
    }
    return PWG_OK;
}

static pwg_status keep_region(merging *job, const mesh_group *group) {
    mesh_group *heir = NULL;
    PWG_TRY(groups_open(&job->draft.regions, group->name, &heir));
    for (pwg_index i = 0; i < group->members.count; i++)
        LIST_PUSH(heir->members, job->part_of_cell[group->members.at[i]]);
    return PWG_OK;
}

/* A running mean by measure, which leaves a constant exactly as it is. */
static pwg_status average_field(merging *job, const mesh_field *field) {
    const pwg_index count = jagged_count(&job->parts);
    double *mean = NULL;
    PWG_TRY(fields_add(&job->draft.fields, field->name, field->components, count, &mean));
    for (pwg_index part = 0; part < count; part++, mean += field->components) {
        const index_span cells = jagged_row(&job->parts, part);
        double total = 0;
        for (pwg_index i = 0; i < cells.count; i++) {
            const patch shape = mesh_cell_patch(job->mesh, cells.at[i]);
            const double measure = patch_measure(&shape);
            const double *value = field->values + (pwg_size)cells.at[i] * field->components;
            total += measure;
            for (int c = 0; c < field->components; c++)
                mean[c] += measure / total * (value[c] - mean[c]);
        }
    }
    return PWG_OK;
}

static pwg_status fill(merging *job, pwg_index cells) {
    const pwg_mesh *mesh = job->mesh;
    PWG_TRY(mesh_partition(mesh, cells, &job->parts));
    progress_stage("merging the cells");
    PWG_TRY(progress_report(0));
    PWG_TRY(list_borders(job));
    PWG_TRY(list_outlines(job));
    PWG_TRY(make_faces(job));
    PWG_TRY(keep_vertices(job));
    for (pwg_index part = 0; part < jagged_count(&job->parts); part++)
        PWG_TRY(add_cell(job, part));
    for (pwg_index i = 0; i < mesh->boundaries.count; i++)
        PWG_TRY(keep_boundary(job, &mesh->boundaries.at[i]));
    for (pwg_index i = 0; i < mesh->regions.count; i++)
        PWG_TRY(keep_region(job, &mesh->regions.at[i]));
    for (pwg_index i = 0; i < mesh->fields.count; i++)
        PWG_TRY(average_field(job, &mesh->fields.at[i]));
    return PWG_OK;
}

pwg_status pwg_mesh_agglomerate(const pwg_mesh *mesh, pwg_index cells, pwg_mesh **coarse) {
    PWG_REQUIRE(mesh, coarse);
    PWG_CHECK(cells >= 1, PWG_ERR_ARGUMENT, "cells must be at least 1, not %d", cells);
    if (cells >= mesh->cell_count)
        return mesh_share_cells(mesh, coarse);
    merging job = {.mesh = mesh, .draft = {.dim = mesh->dim, .conforming = true}};
    const pwg_status status = fill(&job, cells);
    jagged_free(&job.parts);
    free(job.borders.at);
    jagged_free(&job.outlines);
    jagged_free(&job.borders_at);
    jagged_free(&job.loops);
    free(job.border_of_loop.at);
    jagged_free(&job.loop_parts);
    jagged_free(&job.part_loops);
    free(job.arcs.at);
    free(job.list.at);
    arena_free(&job.scratch);
    return draft_finish(&job.draft, status, coarse);
}
