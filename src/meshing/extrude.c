/* Prisms over a planar mesh. Vertex v at level l is v + l * vertex_count; cells likewise. */
#include "polywg/extrude.h"
#include "base/progress.h"
#include "meshing/grid.h"

#include <string.h>

typedef struct extrusion {
    const pwg_mesh *plane;
    double height;
    pwg_index layers;
    const char *ends[2];
} extrusion;

static pwg_status check_end_name(const pwg_mesh *plane, const char *name) {
    PWG_CHECK(name[0] != '\0', PWG_ERR_ARGUMENT, "the name of an end is empty");
    for (pwg_index b = 0; b < plane->boundaries.count; b++)
        PWG_CHECK(strcmp(plane->boundaries.at[b].name, name) != 0, PWG_ERR_ARGUMENT,
                  "the mesh already has a boundary '%s': give the end another name", name);
    return PWG_OK;
}

static pwg_status check(const extrusion *job) {
    enum { BYTES_PER_SIDE = 220 };
    const pwg_mesh *plane = job->plane;
    PWG_CHECK(plane->dim == 2, PWG_ERR_ARGUMENT, "the mesh must be planar, and this one is 3D");
    PWG_CHECK(job->height > 0 && isfinite(job->height), PWG_ERR_ARGUMENT,
              "height must be positive and finite, not %g", job->height);
    PWG_CHECK(job->layers >= 1, PWG_ERR_ARGUMENT, "layers must be at least 1, not %d", job->layers);
    PWG_TRY(check_end_name(plane, job->ends[0]));
    PWG_TRY(check_end_name(plane, job->ends[1]));
    const double sides = (double)plane->cell_faces.items.count / plane->cell_count;
    return grid_check_size(3, "layers", (double)plane->cell_count * job->layers, sides / 4,
                           BYTES_PER_SIDE * sides);
}

static pwg_status add_points(const extrusion *job, mesh_draft *draft) {
    for (pwg_index level = 0; level <= job->layers; level++)
        for (pwg_index v = 0; v < job->plane->vertex_count; v++) {
            vec3 point = job->plane->points.at[v];
            point.at[2] = job->height * ((double)level / job->layers);
            PWG_TRY(draft_add_point(draft, point));
        }
    return PWG_OK;
}

/* The quadrilateral over an edge, written into `loop`. */
static index_span wall_over(const pwg_mesh *plane, pwg_index edge, pwg_index layer,
                            pwg_index loop[4]) {
    const index_span ends = jagged_row(&plane->face_vertices, edge);
    for (int i = 0; i < 2; i++) {
        loop[i] = ends.at[i] + layer * plane->vertex_count;
        loop[3 - i] = loop[i] + plane->vertex_count;
    }
    return (index_span){loop, 4};
}

/* The first two loops of a prism are its floor and its ceiling. */
static pwg_status add_prism(const pwg_mesh *plane, pwg_index cell, pwg_index layer,
                            mesh_draft *draft) {
    const index_span edges = jagged_row(&plane->cell_faces, cell);
    for (pwg_index level = layer; level <= layer + 1; level++) {
        for (pwg_index e = 0; e < edges.count; e++)
            LIST_PUSH(draft->loops.items, mesh_outward_vertex(plane, cell, edges.at[e], 0) +
                                              level * plane->vertex_count);
        PWG_TRY(jagged_end_row(&draft->loops));
    }
    pwg_index loop[4];
    for (pwg_index e = 0; e < edges.count; e++)
        PWG_TRY(draft_add_loop(draft, wall_over(plane, edges.at[e], layer, loop)));
    return draft_end_cell(draft);
}

static pwg_status add_layer(const pwg_mesh *plane, pwg_index layer, mesh_draft *draft) {
    for (pwg_index cell = 0; cell < plane->cell_count; cell++)
        PWG_TRY(add_prism(plane, cell, layer, draft));
    pwg_index loop[4];
    for (pwg_index b = 0; b < plane->boundaries.count; b++) {
        const mesh_group *group = &plane->boundaries.at[b];
        for (pwg_index i = 0; i < group->members.count; i++)
            PWG_TRY(draft_mark_face(draft, group->name,
                                    wall_over(plane, group->members.at[i], layer, loop)));
    }
    for (pwg_index r = 0; r < plane->regions.count; r++) {
        const mesh_group *group = &plane->regions.at[r];
        for (pwg_index i = 0; i < group->members.count; i++)
            PWG_TRY(groups_add_member(&draft->regions, group->name,
                                      group->members.at[i] + layer * plane->cell_count));
    }
    return PWG_OK;
}

static pwg_status name_ends(const extrusion *job, mesh_draft *draft) {
    const pwg_index count = job->plane->cell_count;
    for (int end = 0; end < 2; end++)
        for (pwg_index cell = 0; cell < count; cell++) {
            const pwg_index floor = draft_first_loop(draft, cell + end * (job->layers - 1) * count);
            PWG_TRY(draft_mark_face(draft, job->ends[end], jagged_row(&draft->loops, floor + end)));
        }
    return PWG_OK;
}

static pwg_status repeat_field(const extrusion *job, const mesh_field *field, mesh_draft *draft) {
    const size_t per_layer = (size_t)job->plane->cell_count * (size_t)field->components;
    double *values = NULL;
    PWG_TRY(fields_add(&draft->fields, field->name, field->components, draft->cell_ends.count,
                       &values));
    for (pwg_index layer = 0; layer < job->layers; layer++, values += per_layer)
        memcpy(values, field->values, per_layer * sizeof *values);
    return PWG_OK;
}

static pwg_status fill(const extrusion *job, mesh_draft *draft) {
    PWG_TRY(check(job));
    PWG_TRY(add_points(job, draft));
    for (pwg_index layer = 0; layer < job->layers; layer++)
        PWG_TRY(add_layer(job->plane, layer, draft));
    for (pwg_index f = 0; f < job->plane->fields.count; f++)
        PWG_TRY(repeat_field(job, &job->plane->fields.at[f], draft));
    return name_ends(job, draft);
}

pwg_status pwg_mesh_extrude(const pwg_mesh *mesh, double height, pwg_index layers, const char *base,
                            const char *lid, pwg_mesh **extruded) {
    PWG_REQUIRE(mesh, base, lid, extruded);
    const extrusion job = {mesh, height, layers, {base, lid}};
    mesh_draft draft = {.dim = 3, .conforming = true};
    progress_stage("extruding");
    return draft_finish(&draft, fill(&job, &draft), extruded);
}
