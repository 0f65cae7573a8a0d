#include "problem/congruence.h"
#include "base/parallel.h"

#include <float.h>

enum { MOST_CLASSES = 64, LEAST_SIZE = 4 };

/* Copies may differ by this share of a cell's thickness, as coordinates round differently. */
static const double ROUND_OFF = 64 * DBL_EPSILON;

pwg_status shape_of_cell(const pwg_mesh *mesh, pwg_index cell, arena *scratch, cell_shape *shape) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    patch *patches = NULL;
    ARENA_NEW(scratch, patches, faces.count);
    for (pwg_index f = 0; f < faces.count; f++)
        patches[f] = mesh_face_patch(mesh, faces.at[f]);
    *shape = (cell_shape){mesh_cell_patch(mesh, cell), faces.count, patches};
    return PWG_OK;
}

pwg_status element_of_cell(const pwg_mesh *mesh, const reference *tensors, pwg_index cell,
                           arena *scratch, element *made) {
    cell_shape shape;
    PWG_TRY(shape_of_cell(mesh, cell, scratch, &shape));
    return element_create(tensors, &shape, scratch, made);
}

/* The least height of its simplices, to a factor. */
static double thickness(const patch *body) {
    double least = INFINITY;
    for (pwg_index s = 0; s < body->count; s++) {
        const affine_map map = patch_map(body, s);
        vec3 dual[3];
        affine_dual(&map, dual);
        for (int r = 0; r < body->dim; r++)
            least = MIN(least, 1 / vec3_norm(dual[r]));
    }
    return least;
}

/* Two patches, each seen from the first vertex of its cell. */
typedef struct comparison {
    vec3 anchors[2];
    double tolerance;
} comparison;

static bool same_patch(const comparison *view, patch a, patch b) {
    if (a.count != b.count)
        return false;
    for (pwg_index s = 0; s < a.count; s++)
        for (int v = 0; v <= a.dim; v++) {
            const vec3 gap =
                vec3_sub(vec3_sub(a.points[a.simplices[s].vertex[v]], view->anchors[0]),
                         vec3_sub(b.points[b.simplices[s].vertex[v]], view->anchors[1]));
            if (!(fabs(gap.at[0]) + fabs(gap.at[1]) + fabs(gap.at[2]) <= view->tolerance) ||
                a.simplices[s].face[v] != b.simplices[s].face[v])
                return false;
        }
    return true;
}

/* Simplices, vertices and faces must all come in the same order, as the bases follow from it. */
static bool belongs(const pwg_mesh *mesh, const cell_class *kind, pwg_index cell) {
    const patch model = mesh_cell_patch(mesh, kind->first), body = mesh_cell_patch(mesh, cell);
    const index_span model_faces = jagged_row(&mesh->cell_faces, kind->first);
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    const comparison view = {
        {model.points[model.simplices->vertex[0]], body.points[body.simplices->vertex[0]]},
        kind->tolerance};
    bool same = faces.count == model_faces.count && same_patch(&view, model, body);
    for (pwg_index f = 0; same && f < faces.count; f++)
        same = same_patch(&view, mesh_face_patch(mesh, model_faces.at[f]),
                          mesh_face_patch(mesh, faces.at[f]));
    return same;
}

/* The search starts at the class of the cell before. Gives the number from 1, or 0. */
static int find_class(const pwg_mesh *mesh, congruence *shared, pwg_index cell, int recent) {
    for (int i = 0, c = MAX(recent - 1, 0); i < shared->count;
         i++, c = c + 1 < shared->count ? c + 1 : 0)
        if (belongs(mesh, &shared->classes[c], cell))
            return c + 1;
    if (shared->count == MOST_CLASSES)
        return 0;
    const patch body = mesh_cell_patch(mesh, cell);
    shared->classes[shared->count] =
        (cell_class){.first = cell, .tolerance = ROUND_OFF * thickness(&body)};
    return ++shared->count;
}

/* It stops once most cells so far have proved to be of no class. A simplex is too cheap to share.
 */
static void classify(const pwg_mesh *mesh, congruence *shared) {
    int recent = 0;
    for (pwg_index cell = 0, strays = 0; cell < mesh->cell_count && 2 * strays <= cell; cell++) {
        if (mesh_cell_patch(mesh, cell).count == 1)
            continue;
        recent = find_class(mesh, shared, cell, recent);
        shared->class_of_cell[cell] = (unsigned char)recent;
        if (recent)
            shared->classes[recent - 1].size++;
        else
            strays++;
    }
}

typedef struct building {
    const pwg_mesh *mesh;
    const reference *tensors;
    cell_class *classes;
} building;

static pwg_status make_stiffness(cell_class *kind) {
    const element *local = &kind->local;
    DENSE_NEW(&kind->storage, kind->stiffness, local->size, local->size);
    for (pwg_index s = 0; s < local->body.count; s++) {
        const dense rows = element_simplex_rows(local, s, local->gradient);
        dense_add_symmetric(element_simplex_measure(local, s), rows, rows, kind->stiffness);
    }
    return PWG_OK;
}

/* A cell that can have no element is left to say so when it is asked for one. */
static pwg_status build_class(void *context, pwg_index number, arena *scratch) {
    (void)scratch;
    const building *work = context;
    cell_class *kind = &work->classes[number];
    if (kind->size < LEAST_SIZE)
        return PWG_OK;
    pwg_status status =
        element_of_cell(work->mesh, work->tensors, kind->first, &kind->storage, &kind->local);
    if (status == PWG_OK)
        status =
            potentials_create(work->tensors, &kind->local.body, &kind->storage, &kind->candidates);
    if (status == PWG_OK)
        status = make_stiffness(kind);
    kind->built = status == PWG_OK;
    return status == PWG_ERR_MESH ? PWG_OK : status;
}

pwg_status congruence_create(const pwg_mesh *mesh, const reference *tensors, congruence *shared) {
    *shared = (congruence){0};
    if (mesh->cell_count < LEAST_SIZE || mesh->cell_parts.simplices.count == mesh->cell_count)
        return PWG_OK;
    PWG_NEW(shared->classes, MOST_CLASSES);
    PWG_NEW(shared->class_of_cell, mesh->cell_count);
    classify(mesh, shared);
    return parallel_for(shared->count, 4, build_class, &(building){mesh, tensors, shared->classes});
}

size_t congruence_bytes(const congruence *shared) {
    size_t bytes = shared->count ? MOST_CLASSES * sizeof *shared->classes : 0;
    for (int c = 0; c < shared->count; c++)
        bytes += arena_bytes(&shared->classes[c].storage) + (size_t)shared->classes[c].size;
    return bytes;
}

void congruence_free(congruence *shared) {
    for (int c = 0; c < shared->count; c++)
        arena_free(&shared->classes[c].storage);
    free(shared->classes);
    free(shared->class_of_cell);
    *shared = (congruence){0};
}
