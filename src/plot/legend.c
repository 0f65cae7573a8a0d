#include "plot/legend.h"
#include "base/memory.h"
#include "io/xml_text.h"

#include <math.h>

enum { SYMBOL_WIDTH = 20, TEXT_START = 26, KEY_GAP = 18 };

void legend_draw_marker(FILE *file, int series, double x, double y) {
    static const char *const SHAPES[] = {"m-4 0a4 4 0 0 0 8 0a4 4 0 0 0-8 0", "m-3.5-3.5h7v7h-7",
                                         "m0-5 4.8 8.4h-9.6", "m0-5 5 5-5 5-5-5",
                                         "m0 5 4.8-8.4h-9.6"};
    fprintf(file, "<path d=\"M%.1f %.1f%sz\" fill=\"#%06x\" stroke=\"#fff\"/>\n", x, y,
            SHAPES[series % LENGTH(SHAPES)], colour_of_series(series));
}

unsigned legend_area_colour(int series) {
    return colour_mixed(colour_of_series(series), 0xFFFFFF, 0.65);
}

static double key_width(const legend_key *key) {
    return TEXT_START + svg_text_width(key->name) + 0.85 * svg_text_width(key->remark);
}

/* Columns of one width, so that the keys line up. */
static double column_width(const legend *all) {
    double width = 1;
    for (int i = 0; i < all->count; i++)
        width = fmax(width, key_width(&all->keys[i]));
    return width + KEY_GAP;
}

static int line_count(const legend *all) {
    const int columns = (int)fmax((all->right - all->left + KEY_GAP) / column_width(all), 1);
    return (all->count + columns - 1) / columns;
}

double legend_height(const legend *all) {
    return all->count > 0 ? 6 + line_count(all) * SVG_KEY_HEIGHT : 0;
}

static void draw_key(FILE *file, const legend_key *key, double x, double y) {
    if (key->shape == KEY_AREA)
        fprintf(file,
                "<path d=\"M%.1f %.1fh%dv12h-%dz\" fill=\"#%06x\" stroke=\"" SVG_GREY "\"/>\n", x,
                y - 6, SYMBOL_WIDTH, SYMBOL_WIDTH, legend_area_colour(key->series));
    else
        fprintf(file, "<path d=\"M%.1f %.1fh%d\" stroke=\"#%06x\" stroke-width=\"%d\"/>\n", x, y,
                SYMBOL_WIDTH, colour_of_series(key->series), key->shape == KEY_LINE ? 3 : 2);
    if (key->shape == KEY_MARKED_LINE)
        legend_draw_marker(file, key->series, x + 0.5 * SYMBOL_WIDTH, y);
    svg_open_text(file, x + TEXT_START, y, SVG_START);
    xml_put_text(file, key->name ? key->name : "", false);
    if (key->remark[0])
        fprintf(file, "<tspan fill=\"" SVG_GREY "\">%s</tspan>", key->remark);
    fputs("</text>\n", file);
}

void legend_draw(FILE *file, const legend *all, double top) {
    if (all->count == 0)
        return;
    const int columns = (all->count - 1) / line_count(all) + 1;
    const double width = column_width(all);
    const double left = fmax(all->left, (all->left + all->right + KEY_GAP - columns * width) / 2);
    for (int i = 0; i < all->count; i++) {
        const int line = i / columns;
        draw_key(file, &all->keys[i], left + i % columns * width,
                 top + 6 + (line + 0.5) * SVG_KEY_HEIGHT);
    }
}
