/* Dörfler's bulk criterion. */
#include "base/memory.h"
#include "polywg/adapt.h"

#include <math.h>

/* Shares that differ by less than this are marked together, so a symmetric mesh stays symmetric. */
static const double TIE = 1e-6;

typedef struct ranked_cell {
    double share;
    pwg_index cell;
} ranked_cell;

static int larger_first(const void *left, const void *right) {
    const ranked_cell *a = left, *b = right;
    return a->share != b->share ? (a->share < b->share) - (a->share > b->share) : a->cell - b->cell;
}

/* Sums from the smallest up: a fraction of 1 then leaves out nothing that has a share. */
static pwg_index count_bulk(const ranked_cell *ranked, pwg_index count, double fraction) {
    if (count == 0 || ranked->share == 0)
        return 0;
    double rest = 0;
    for (pwg_index i = count - 1; i >= 0; i--)
        rest += pow(ranked[i].share / ranked->share, 2);
    rest *= 1 - fraction;
    pwg_index marked = count;
    while (marked > 1 && (rest -= pow(ranked[marked - 1].share / ranked->share, 2)) >= 0)
        marked--;
    const double least = (1 - TIE) * ranked[marked - 1].share;
    while (marked < count && ranked[marked].share >= least)
        marked++;
    return marked;
}

pwg_status pwg_mark_bulk(pwg_index count, const double *shares, double fraction,
                         pwg_index *marked_count, pwg_index *cells) {
    PWG_REQUIRE(shares, marked_count, cells);
    PWG_CHECK(count >= 0, PWG_ERR_ARGUMENT, "the number of shares is negative");
    PWG_CHECK(fraction > 0 && fraction <= 1, PWG_ERR_ARGUMENT,
              "the fraction must be above 0 and at most 1, not %g", fraction);
    for (pwg_index cell = 0; cell < count; cell++)
        PWG_CHECK(shares[cell] >= 0 && isfinite(shares[cell]), PWG_ERR_ARGUMENT,
                  "the share of cell %d is %g: it must be finite and not negative", cell + 1,
                  shares[cell]);
    ranked_cell *ranked = NULL;
    PWG_NEW(ranked, count);
    for (pwg_index cell = 0; cell < count; cell++)
        ranked[cell] = (ranked_cell){shares[cell], cell};
    qsort(ranked, (size_t)count, sizeof *ranked, larger_first);
    *marked_count = count_bulk(ranked, count, fraction);
    for (pwg_index i = 0; i < *marked_count; i++)
        cells[i] = ranked[i].cell;
    free(ranked);
    return PWG_OK;
}
