/* Applies the sampled diffusion to fields on an element. */
#include "problem/coefficient.h"

#include <string.h>

/* out[x] += the sum over y of a[x][y] in[y], where x and y run over the equal parts of the rows.
 * Within a part, row i takes sample i if there are several. */
static void multiply(dense a, int dim, dense in, dense out) {
    const int part = in.rows / dim, span = a.cols == 1 ? part : 1;
    for (int x = 0; x < dim; x++)
        for (int y = a.rows == 1 ? x : 0; y < (a.rows == 1 ? x + 1 : dim); y++) {
            const double *entry = dense_row(a, a.rows == 1 ? 0 : x * dim + y);
            for (int i = 0; i < a.cols; i++)
                dense_add(entry[i], dense_rows(in, y * part + i, span),
                          dense_rows(out, x * part + i, span));
        }
}

/* Through the values at the quadrature points; `room` holds two sets of them. */
static void multiply_pointwise(const quadrature *rule, dense a, dense in, dense room, dense out) {
    const int dim = rule->dim, size = in.rows / dim, count = rule->count;
    const dense before = dense_rows(room, 0, dim * count);
    const dense after = dense_rows(room, dim * count, dim * count);
    memset(room.at, 0, (size_t)(room.rows * room.stride) * sizeof *room.at);
    for (int x = 0; x < dim; x++)
        dense_add_inner(1, rule->values, dense_rows(in, x * size, size),
                        dense_rows(before, x * count, count));
    multiply(a, dim, before, after);
    for (int x = 0; x < dim; x++)
        dense_add_inner(1, rule->moments, dense_rows(after, x * count, count),
                        dense_rows(out, x * size, size));
}

pwg_status diffusion_apply(const coefficient *diffusion, pwg_index cell, const element *local,
                           dense fields, arena *scratch, dense weighted) {
    if (!diffusion) {
        dense_add(1, fields, weighted);
        return PWG_OK;
    }
    const quadrature *rule = &diffusion->rule;
    const dense samples = coefficient_samples(diffusion, cell);
    dense room;
    DENSE_NEW(scratch, room, diffusion->pointwise ? 2 * rule->dim * rule->count : 0, fields.cols);
    for (pwg_index s = 0; s < local->body.count; s++) {
        const dense in = element_simplex_rows(local, s, fields);
        const dense out = element_simplex_rows(local, s, weighted);
        if (diffusion->pointwise)
            multiply_pointwise(rule, dense_columns(samples, s * rule->count, rule->count), in, room,
                               out);
        else
            multiply(samples, rule->dim, in, out);
    }
    return PWG_OK;
}

pwg_status diffusion_add_energy(const coefficient *diffusion, pwg_index cell, const element *local,
                                dense fields, arena *scratch, dense energy) {
    dense weighted = fields;
    double factor = 1;
    if (diffusion && (diffusion->pointwise || diffusion->rows > 1)) {
        DENSE_NEW(scratch, weighted, fields.rows, fields.cols);
        PWG_TRY(diffusion_apply(diffusion, cell, local, fields, scratch, weighted));
    } else if (diffusion) {
        factor = coefficient_samples(diffusion, cell).at[0];
    }
    for (pwg_index s = 0; s < local->body.count; s++)
        dense_add_symmetric(factor * element_simplex_measure(local, s),
                            element_simplex_rows(local, s, fields),
                            element_simplex_rows(local, s, weighted), energy);
    return PWG_OK;
}
