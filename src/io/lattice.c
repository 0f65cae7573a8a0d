/* In the coordinates a = xi + eta + zeta, b = eta + zeta, c = zeta, the simplex is a >= b >= c, and
 * Kuhn's simplices of the unit cubes tile it: each climbs the axes in one order. */
#include "io/lattice.h"

#include <string.h>

/* In 2D the first two serve. Those at odd positions are odd permutations. */
static const int ORDERS[6][3] = {{0, 1, 2}, {1, 0, 2}, {1, 2, 0}, {2, 1, 0}, {2, 0, 1}, {0, 2, 1}};

static int point_number(const int at[3], int dim) {
    const int a = at[0], b = at[1], c = at[2];
    return dim == 2 ? a * (a + 1) / 2 + b : a * (a + 1) * (a + 2) / 6 + b * (b + 1) / 2 + c;
}

int lattice_point(int dim, const int weight[4]) {
    const int c = weight[3], b = c + weight[2], a = b + weight[1];
    return point_number((int[]){a, b, c}, dim);
}

static void add_if_inside(const int origin[3], int order, lattice *cut) {
    const int dim = MIN(cut->dim, 3);
    int at[3] = {origin[0], origin[1], origin[2]}, corners[4] = {point_number(origin, dim)};
    for (int step = 0; step < dim; step++) {
        at[ORDERS[order][step]]++;
        if (at[1] > at[0] || at[2] > at[1])
            return;
        corners[order % 2 && step < 2 ? 2 - step : step + 1] = point_number(at, dim);
    }
    const int mirrored[4] = {corners[1], corners[0], corners[2], corners[3]};
    const int first = cut->piece_count++ * cut->piece_size;
    memcpy(cut->pieces[0] + first, corners, (size_t)cut->piece_size * sizeof *corners);
    memcpy(cut->pieces[1] + first, mirrored, (size_t)cut->piece_size * sizeof *corners);
}

static void add_point(const int at[3], lattice *cut) {
    const int number = point_number(at, cut->dim);
    lattice_node node = {.weight = {cut->steps - at[0], at[0] - at[1], at[1] - at[2], at[2]}};
    for (int v = 0; v < 4; v++)
        node.part |= (node.weight[v] > 0) << v;
    node.rank = cut->part_size[node.part]++;
    cut->nodes[number] = node;
    for (int r = 0; r < MIN(cut->dim, 3); r++)
        dense_row(cut->points, r)[number] = (double)node.weight[r + 1] / cut->steps;
}

static pwg_status make_pieces(int size, arena *storage, lattice *cut) {
    ARENA_NEW(storage, cut->pieces[0], size);
    ARENA_NEW(storage, cut->pieces[1], size);
    return PWG_OK;
}

pwg_status lattice_create(int dim, int steps, arena *storage, lattice *cut) {
    *cut = (lattice){.dim = dim, .steps = steps, .piece_size = dim == 2 ? 3 : 4};
    DENSE_NEW(storage, cut->points, dim == 2 ? 2 : 3, point_number((int[]){steps + 1, 0, 0}, dim));
    ARENA_NEW(storage, cut->nodes, cut->points.cols);
    PWG_TRY(make_pieces(cut->piece_size * steps * steps * (dim == 3 ? steps : 1), storage, cut));
    for (int a = 0; a <= steps; a++)
        for (int b = 0; b <= a; b++)
            for (int c = 0; c <= (dim == 3 ? b : 0); c++) {
                const int at[3] = {a, b, c};
                add_point(at, cut);
                for (int order = 0; a < steps && order < (dim == 2 ? 2 : 6); order++)
                    add_if_inside(at, order, cut);
            }
    return PWG_OK;
}

/* Lists the point that lies `first` steps toward vertex v, and `second` toward w, from `base`. */
static void list_point(lattice_node base, int v, int first, int w, int second, lattice *cut) {
    base.weight[v] += first;
    base.weight[w] += second;
    const int *at = base.weight, mirrored[4] = {at[1], at[0], at[2], at[3]};
    cut->pieces[0][cut->piece_size] = lattice_point(cut->dim, at);
    cut->pieces[1][cut->piece_size++] = lattice_point(cut->dim, mirrored);
}

static lattice_node step_inside(lattice_node base, const int *vertices, int count) {
    for (int v = 0; v < count; v++)
        base.weight[vertices[v]]++;
    return base;
}

/* VTK lists the corners, the edges, the faces and the inside, each of the last two as a simplex of
 * lower order. */
static void list_simplex(lattice_node base, const int *vertices, int count, int order,
                         lattice *cut) {
    static const int EDGES[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
    static const int FACES[4][3] = {{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}};
    if (order < 0)
        return;
    for (int v = 0; v < (order > 0 ? count : 1); v++)
        list_point(base, vertices[v], order, 0, 0, cut);
    for (int e = 0; e < (count == 4 ? 6 : 3); e++)
        for (int i = 1; i < order; i++)
            list_point(base, vertices[EDGES[e][0]], order - i, vertices[EDGES[e][1]], i, cut);
    for (int f = 0; count == 4 && f < 4; f++)
        list_simplex(step_inside(base, FACES[f], 3), FACES[f], 3, order - 3, cut);
    list_simplex(step_inside(base, vertices, count), vertices, count, order - count, cut);
}

pwg_status lattice_make_lagrange(arena *storage, lattice *cut) {
    PWG_TRY(make_pieces(cut->points.cols, storage, cut));
    cut->piece_count = 1;
    cut->piece_size = 0;
    list_simplex((lattice_node){0}, (int[]){0, 1, 2, 3}, cut->dim == 2 ? 3 : 4, cut->steps, cut);
    return PWG_OK;
}
