/* From values to bands of colour, whose limits are round numbers. */
#ifndef PWG_PLOT_COLOUR_BAR_H
#define PWG_PLOT_COLOUR_BAR_H

#include "plot/axis.h"
#include "plot/facets.h"

typedef struct colour_bar {
    axis_scale scale;
    int band_count;
    bool is_diverging;
    const char *label;
} colour_bar;

/* Fits the bar to the facets, and turns their values into the positions among its bands. */
pwg_status colour_bar_fit(const pwg_plot_options *options, facet_list facets, colour_bar *bar);

unsigned colour_bar_colour(const colour_bar *bar, int band);

/* The room that it takes to the right of a picture of this height, or below a picture. */
double colour_bar_width(const colour_bar *bar, double height);
double colour_bar_height(const colour_bar *bar);

void colour_bar_draw(FILE *file, const colour_bar *bar, svg_box picture, bool is_upright);

#endif
