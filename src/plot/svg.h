/* What all plots share: the page, its text and its colours. Lengths are pixels, with y downward. */
#ifndef PWG_PLOT_SVG_H
#define PWG_PLOT_SVG_H

#include "base/status.h"

#include <stdio.h>

enum { SVG_FONT = 13, SVG_MARGIN = 14, SVG_TITLE_HEIGHT = 28, SVG_KEY_HEIGHT = 20 };

#define SVG_INK "#24292f"
#define SVG_GREY "#57606a"

typedef struct svg_box {
    double left, top, right, bottom;
} svg_box;

typedef enum svg_anchor { SVG_START, SVG_MIDDLE, SVG_END, SVG_UPWARD } svg_anchor;

/* Checks the path and the width, and makes a width of 0 the default. */
pwg_status svg_check_page(const char *path, int *width);

/* A white page. A title takes the top SVG_TITLE_HEIGHT of it. */
void svg_begin(FILE *file, double width, double height, const char *title);
void svg_end(FILE *file);

/* Opens a text element whose line is centred on y; the caller adds the content and "</text>". */
void svg_open_text(FILE *file, double x, double y, svg_anchor anchor);

/* A user's text. NULL draws nothing. */
void svg_text(FILE *file, double x, double y, svg_anchor anchor, const char *text);

/* An estimate, as the font is the viewer's. */
double svg_text_width(const char *text);

void svg_line(FILE *file, double x1, double y1, double x2, double y2, const char *colour);

/* Colours as 0xRRGGBB. Those of a series are told apart by colour-blind readers too. */
unsigned colour_of_series(int i);
unsigned colour_mixed(unsigned from, unsigned to, double share);

/* `share` is from 0 to 1. */
unsigned colour_sequential(double share);
unsigned colour_diverging(double share);

#endif
