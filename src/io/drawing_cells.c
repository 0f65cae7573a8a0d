/* The points and the cells of a drawing. One pass numbers each cell's points, and a second, which
 * then knows where everything goes, fills the arrays. */
#include "base/memory_limit.h"
#include "base/parallel.h"
#include "io/drawing.h"

#include <string.h>

enum { BYTES_PER_POINT = 150, BYTES_PER_PIECE = 50 };

/* A vertex, edge or triangle within a cell: its vertices from 1, and its first point. */
typedef struct shared_part {
    pwg_index key[3], first;
} shared_part;

typedef struct numbering {
    shared_part *table;
    uint32_t mask;
    pwg_index count;
} numbering;

static pwg_index first_point(const simplex *shape, int part, int size, numbering *points) {
    pwg_index key[4] = {0};
    uint32_t hash = 0;
    for (int v = 0, length = 0; v < 4; v++)
        if (part >> v & 1) {
            key[length++] = shape->vertex[v] + 1;
            hash = (hash + (uint32_t)shape->vertex[v] + 1) * 0x9E3779B1U;
        }
    if (key[3]) /* a tetrahedron shares its inside with none */
        return (points->count += size) - size;
    for (hash ^= hash >> 16;; hash++) {
        shared_part *slot = &points->table[hash & points->mask];
        if (!slot->key[0])
            *slot = (shared_part){{key[0], key[1], key[2]}, (points->count += size) - size};
        if (memcmp(slot->key, key, sizeof slot->key) == 0)
            return slot->first;
    }
}

static pwg_status number_lattice_points(void *context, pwg_index cell, arena *scratch) {
    const drawing *picture = context;
    const lattice *cut = &picture->cut;
    const patch shape = mesh_cell_patch(picture->mesh, cell);
    const int parts = 2 << cut->dim;
    numbering points = {.mask = 15};
    while (points.mask < (pwg_size)parts * shape.count)
        points.mask = 2 * points.mask + 1;
    ARENA_NEW(scratch, points.table, points.mask + 1);
    for (pwg_index s = 0; s < shape.count; s++) {
        pwg_index first[16] = {0};
        for (int part = 1; part < parts; part++)
            if (cut->part_size[part] > 0)
                first[part] = first_point(&shape.simplices[s], part, cut->part_size[part], &points);
        pwg_index *numbers = drawing_numbers(picture, cell, s);
        for (int i = 0; i < cut->points.cols; i++)
            numbers[i] = first[cut->nodes[i].part] + cut->nodes[i].rank;
    }
    picture->point_start[cell + 1] = points.count;
    return PWG_OK;
}

/* The lattice has one step. Points that the subdivision added are no vertices, and get NO_POINT. */
static pwg_status number_vertices(void *context, pwg_index cell, arena *scratch) {
    const drawing *picture = context;
    const patch shape = mesh_cell_patch(picture->mesh, cell);
    index_span vertices;
    PWG_TRY(mesh_cell_vertices(picture->mesh, cell, scratch, &vertices));
    for (pwg_index s = 0; s < shape.count; s++)
        for (int v = 0; v <= picture->mesh->dim; v++)
            drawing_numbers(picture, cell, s)[v] =
                index_find(vertices, shape.simplices[s].vertex[v]);
    picture->point_start[cell + 1] = vertices.count;
    return PWG_OK;
}

/* Only the vertices of its part enter, so neighbours agree on a point to the last bit. */
static vec3 place_node(const lattice_node *node, int steps, const simplex *shape,
                       const vec3 *points) {
    const int first = __builtin_ctz((unsigned)node->part);
    const vec3 origin = points[shape->vertex[first]];
    vec3 offset = {{0}};
    for (int v = first + 1; v < 4; v++)
        if (node->weight[v] > 0)
            offset = vec3_step(offset, node->weight[v], vec3_sub(points[shape->vertex[v]], origin));
    return vec3_step(origin, 1.0 / steps, offset);
}

static void place_points(const drawing *picture, pwg_index cell) {
    const patch shape = mesh_cell_patch(picture->mesh, cell);
    vec3 *points = (vec3 *)picture->grid.points.reals + picture->point_start[cell];
    for (pwg_index s = 0; s < shape.count; s++) {
        const pwg_index *numbers = drawing_numbers(picture, cell, s);
        for (int i = 0; i < picture->cut.points.cols; i++)
            if (numbers[i] != NO_POINT)
                points[numbers[i]] = place_node(&picture->cut.nodes[i], picture->cut.steps,
                                                &shape.simplices[s], shape.points);
    }
}

static bool is_mirrored(const patch *shape, pwg_index s) {
    const affine_map map = patch_map(shape, s);
    const vec3 up = map.dim == 3 ? map.edge[2] : (vec3){{0, 0, 1}};
    return vec3_dot(vec3_cross(map.edge[0], map.edge[1]), up) < 0;
}

static pwg_status connect_pieces(void *context, pwg_index cell, arena *scratch) {
    static const pwg_index TYPES[2][2] = {{VTK_TRIANGLE, VTK_TETRAHEDRON},
                                          {VTK_LAGRANGE_TRIANGLE, VTK_LAGRANGE_TETRAHEDRON}};
    const drawing *picture = context;
    const lattice *cut = &picture->cut;
    const patch shape = mesh_cell_patch(picture->mesh, cell);
    const pwg_index *start = picture->simplices_before + cell;
    const pwg_index type = TYPES[picture->options->cells == PWG_CELLS_LAGRANGE][cut->dim == 3];
    const int size = cut->piece_count * cut->piece_size;
    (void)scratch;
    place_points(picture, cell);
    for (pwg_index s = 0; s < shape.count; s++) {
        const pwg_index *numbers = drawing_numbers(picture, cell, s);
        const int *corners = cut->pieces[is_mirrored(&shape, s)];
        pwg_index *vertices = picture->grid.vertices.items.at + (start[0] + s) * size;
        for (int i = 0; i < size; i++)
            vertices[i] = picture->point_start[cell] + numbers[corners[i]];
    }
    for (pwg_index p = start[0] * cut->piece_count; p < start[1] * cut->piece_count; p++) {
        picture->grid.vertices.ends.at[p] = (p + 1) * cut->piece_size;
        picture->grid.types.at[p] = type;
    }
    return PWG_OK;
}

static void connect_faces(const drawing *picture, pwg_index cell, index_span vertices) {
    const pwg_mesh *mesh = picture->mesh;
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    pwg_index *stream = picture->grid.faces.items.at +
                        jagged_start(&picture->grid.faces, picture->cells_before[cell]);
    *stream++ = faces.count;
    for (pwg_index f = 0; f < faces.count; f++) {
        const pwg_index size = *stream++ = jagged_row(&mesh->face_vertices, faces.at[f]).count;
        for (pwg_index i = 0; i < size; i++)
            *stream++ = picture->point_start[cell] +
                        index_find(vertices, mesh_outward_vertex(mesh, cell, faces.at[f], i));
    }
}

static pwg_status connect_polytope(void *context, pwg_index cell, arena *scratch) {
    const drawing *picture = context;
    const bool is_3d = picture->mesh->dim == 3;
    const pwg_index piece = picture->cells_before[cell];
    index_span vertices;
    PWG_TRY(mesh_cell_vertices(picture->mesh, cell, scratch, &vertices));
    place_points(picture, cell);
    for (pwg_index p = picture->point_start[cell]; p < picture->point_start[cell + 1]; p++)
        picture->grid.vertices.items.at[p] = p;
    picture->grid.vertices.ends.at[piece] = picture->point_start[cell + 1];
    picture->grid.types.at[piece] = is_3d ? VTK_POLYHEDRON : VTK_POLYGON;
    if (is_3d)
        connect_faces(picture, cell, vertices);
    return PWG_OK;
}

static pwg_status make_face_streams(drawing *picture) {
    const pwg_mesh *mesh = picture->mesh;
    jagged *streams = &picture->grid.faces;
    pwg_size length = 0;
    PWG_TRY(stored_make_list(picture->grid.types.count, &picture->storage, &streams->ends));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        const index_span faces = jagged_row(&mesh->cell_faces, cell);
        if (!drawing_has(picture, cell))
            continue;
        for (pwg_index f = 0; f < faces.count; f++)
            length += 1 + jagged_row(&mesh->face_vertices, faces.at[f]).count;
        streams->ends.at[picture->cells_before[cell]] = (pwg_index)++length;
    }
    return stored_make_list(length, &picture->storage, &streams->items);
}

static pwg_status count_drawn(drawing *picture) {
    const pwg_mesh *mesh = picture->mesh;
    ARENA_NEW(&picture->storage, picture->cells_before, (pwg_size)mesh->cell_count + 1);
    ARENA_NEW(&picture->storage, picture->simplices_before, (pwg_size)mesh->cell_count + 1);
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        const pwg_index simplices =
            drawing_has(picture, cell) ? mesh_cell_patch(mesh, cell).count : 0;
        picture->cells_before[cell + 1] = picture->cells_before[cell] + (simplices > 0);
        picture->simplices_before[cell + 1] = picture->simplices_before[cell] + simplices;
    }
    return PWG_OK;
}

static pwg_status number_points(drawing *picture, parallel_body number_cell) {
    const pwg_mesh *mesh = picture->mesh;
    const pwg_size simplices = picture->simplices_before[mesh->cell_count];
    const pwg_size nodes = simplices * picture->cut.points.cols;
    const pwg_size pieces = simplices * picture->cut.piece_count;
    const double bytes = BYTES_PER_POINT * (double)nodes + BYTES_PER_PIECE * (double)pieces;
    PWG_CHECK(pieces * (picture->cut.piece_size + 1) <= INT32_MAX && memory_fits(bytes),
              PWG_ERR_MEMORY, "a file of %lld simplices is beyond the limit; lower 'subdivide'",
              (long long)pieces);
    picture->grain =
        (pwg_index)MAX(4096 * (pwg_size)picture->cells_before[mesh->cell_count] / MAX(nodes, 1), 1);
    ARENA_NEW(&picture->storage, picture->numbers, nodes);
    ARENA_NEW(&picture->storage, picture->point_start, mesh->cell_count + 1);
    PWG_TRY(drawing_for_cells(picture, number_cell, picture));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        picture->point_start[cell + 1] += picture->point_start[cell];
    return PWG_OK;
}

pwg_status drawing_make_cells(drawing *picture) {
    const bool is_polytope = picture->options->cells == PWG_CELLS_POLYTOPE;
    const pwg_index cells = picture->mesh->cell_count;
    stored_mesh *grid = &picture->grid;
    PWG_TRY(count_drawn(picture));
    PWG_TRY(number_points(picture, is_polytope ? number_vertices : number_lattice_points));
    const pwg_size points = picture->point_start[cells];
    const pwg_size pieces = drawing_first_piece(picture, cells);
    grid->points = (stored_array){"Points", 3, 3 * points, NULL, NULL};
    ARENA_NEW(&picture->storage, grid->points.reals, 3 * points);
    PWG_TRY(stored_make_list(pieces, &picture->storage, &grid->types));
    PWG_TRY(stored_make_list(pieces, &picture->storage, &grid->vertices.ends));
    PWG_TRY(stored_make_list(is_polytope ? points : pieces * picture->cut.piece_size,
                             &picture->storage, &grid->vertices.items));
    if (is_polytope && picture->mesh->dim == 3)
        PWG_TRY(make_face_streams(picture));
    return drawing_for_cells(picture, is_polytope ? connect_polytope : connect_pieces, picture);
}
