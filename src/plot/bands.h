/* Filled contours. Band b is where the facets' value is from b up to b + 1. */
#ifndef PWG_PLOT_BANDS_H
#define PWG_PLOT_BANDS_H

#include "plot/facets.h"
#include "plot/path.h"

/* The first and the last band reach on without end. The caller frees `outlines`, one for each band,
 * after a failure too. */
pwg_status bands_trace(facet_list facets, svg_box box, int count, svg_path *outlines);

#endif
