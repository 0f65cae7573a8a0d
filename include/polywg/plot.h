/* Pictures as SVG files. docs/reference/plots.md shows them. All text is UTF-8, and may be NULL. */
#ifndef POLYWG_PLOT_H
#define POLYWG_PLOT_H

#include "polywg/solution.h"

/* A value that is not finite, or not positive on a logarithmic axis, leaves a gap. */
typedef struct pwg_curve {
    const char *name;
    pwg_index count;
    const double *x, *y;
} pwg_curve;

typedef struct pwg_chart {
    const char *title, *x_label, *y_label;
    int width;        /* in pixels, from 200 to 10000; 0 gives the default */
    int log_x, log_y; /* with both, each curve shows its slope, fitted to its later half */
    const pwg_curve *curves;
    int curve_count;
} pwg_chart;

/* Each path ends in .svg. */
PWG_API pwg_status pwg_chart_plot(const pwg_chart *chart, const char *path);

#endif
