/* A picture of a mesh or of a quantity on it. map.c prepares it, and map_page.c draws it. */
#ifndef PWG_PLOT_MAP_H
#define PWG_PLOT_MAP_H

#include "plot/bands.h"
#include "plot/colour_bar.h"
#include "plot/legend.h"

typedef struct map {
    pwg_plot_options options;
    section cut;
    double shape; /* the height of the picture over its width */
    bool has_bar; /* if not, band 0 is the cells with no name, and band r + 1 is region r */
    colour_bar bar;
    legend keys;
    int *edge_series; /* for each edge of the section: that of its boundary's key, or -1 */
    svg_box box;
    int band_count;
    svg_path *bands;
    arena storage;
} map;

/* Sets the box, given all that comes before it. */
void map_lay_out(map *picture);

/* An output writer of a map. */
pwg_status map_draw(FILE *file, const void *context);

#endif
