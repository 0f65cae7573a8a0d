/* A quantity on a section, as triangles so small that it looks linear on each. */
#ifndef PWG_PLOT_FACETS_H
#define PWG_PLOT_FACETS_H

#include "plot/section.h"
#include "polywg/plot.h"

typedef struct facet_corner {
    float x, y; /* as in a spot */
    double value;
} facet_corner;

typedef struct facet {
    facet_corner corner[3];
} facet;

/* Lives in an arena. */
typedef struct facet_list {
    facet *at;
    pwg_size count;
} facet_list;

typedef struct quantity {
    pwg_plot_quantity kind;
    const pwg_solution *solution; /* NULL for a datum */
    const pwg_datum *datum;
} quantity;

/* `shape` is the height of the picture over its width. */
pwg_status facets_sample(const section *cut, double shape, quantity shown, arena *storage,
                         facet_list *facets);

#endif
