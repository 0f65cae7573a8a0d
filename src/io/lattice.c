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

static void add_if_inside(const int origin[3], int order, lattice *cut) {
    const int dim = cut->points.rows;
    int at[3] = {origin[0], origin[1], origin[2]}, corners[4] = {point_number(origin, dim)};
    for (int step = 0; step < dim; step++) {
        at[ORDERS[order][step]]++;
        if (at[1] > at[0] || at[2] > at[1])
            return;
        corners[order % 2 && step < 2 ? 2 - step : step + 1] = point_number(at, dim);
    }
    memcpy(cut->corners + cut->simplex_count++ * (dim + 1), corners,
           (size_t)(dim + 1) * sizeof *corners);
}

pwg_status lattice_create(int dim, int steps, arena *storage, lattice *cut) {
    *cut = (lattice){0};
    DENSE_NEW(storage, cut->points, dim == 2 ? 2 : 3, point_number((int[]){steps + 1, 0, 0}, dim));
    ARENA_NEW(storage, cut->corners, (dim + 1) * steps * steps * (dim == 3 ? steps : 1));
    for (int a = 0; a <= steps; a++)
        for (int b = 0; b <= a; b++)
            for (int c = 0; c <= (dim == 3 ? b : 0); c++) {
                const int at[4] = {a, b, c, 0};
                for (int r = 0; r < cut->points.rows; r++)
                    dense_row(cut->points, r)[point_number(at, dim)] =
                        (double)(at[r] - at[r + 1]) / steps;
                for (int order = 0; a < steps && order < (dim == 2 ? 2 : 6); order++)
                    add_if_inside(at, order, cut);
            }
    return PWG_OK;
}
