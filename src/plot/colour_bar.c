#include "plot/colour_bar.h"

enum { MOST_BANDS = 40, MOST_DECADES = 8, GAP = 16, THICKNESS = 14, LABEL_SIZE = 22 };

/* A range within this share of the values' size is round-off. */
static const double FLAT = 1e-10;

/* In bands. A plateau on the limit between two must not be mottled by round-off, nor may a slight
 * overshoot add a band. */
static const double NUDGE = 1e-5, OVERSHOOT = 0.25;

static double scaled(const axis_scale *scale, double value) {
    return scale->is_log ? log10(fabs(value)) : value;
}

static pwg_status take_range(const double range[2], colour_bar *bar) {
    axis_scale *scale = &bar->scale;
    PWG_CHECK(range[1] - range[0] > FLAT * fabs(range[0]), PWG_ERR_ARGUMENT,
              "the range must rise, but it goes from %g to %g", range[0], range[1]);
    PWG_CHECK(!scale->is_log || range[0] > 0, PWG_ERR_ARGUMENT,
              "a logarithmic range must start above 0, not at %g", range[0]);
    scale->low = scaled(scale, range[0]);
    scale->high = scaled(scale, range[1]);
    return PWG_OK;
}

static pwg_status find_range(facet_list facets, axis_scale *scale) {
    double low = INFINITY, high = -INFINITY;
    for (pwg_size f = 0; f < facets.count; f++)
        for (int v = 0; v < 3; v++) {
            const double value = facets.at[f].corner[v].value;
            low = fmin(low, scale->is_log ? fabs(value) : value);
            high = fmax(high, scale->is_log ? fabs(value) : value);
        }
    PWG_CHECK(!scale->is_log || high > 0, PWG_ERR_DATA,
              "the values are all 0, so they have no logarithm");
    scale->high = scaled(scale, high);
    scale->low = scale->is_log ? fmax(log10(low), scale->high - MOST_DECADES) : low;
    const double size = scale->is_log ? 1 : fmax(fabs(low), fabs(high));
    if (scale->high - scale->low <= FLAT * size) {
        scale->low -= size > 0 ? size / 2 : 1;
        scale->high += size > 0 ? size / 2 : 1;
    }
    return PWG_OK;
}

/* Both signs count if the lesser has a fair share of the range. */
static bool has_both_signs(const axis_scale *scale) {
    return !scale->is_log && fmin(-scale->low, scale->high) > 0.2 * (scale->high - scale->low);
}

pwg_status colour_bar_fit(const pwg_plot_options *options, facet_list facets, colour_bar *bar) {
    axis_scale *scale = &bar->scale;
    scale->is_log = options->log;
    PWG_TRY(options->range ? take_range(options->range, bar) : find_range(facets, scale));
    PWG_CHECK(scale->high - scale->low > 1e-300 && scale->high - scale->low < 1e300, PWG_ERR_DATA,
              "the values are too large or too small to plot");
    bar->is_diverging =
        has_both_signs(scale) || (options->quantity == PWG_PLOT_ERROR && !scale->is_log);
    const double step = axis_round_step((scale->high - scale->low) / MOST_BANDS);
    if (!options->range) {
        scale->low = step * floor(scale->low / step + OVERSHOOT);
        scale->high = step * ceil(scale->high / step - OVERSHOOT);
    }
    bar->band_count = (int)lround((scale->high - scale->low) / step);
    const double density = bar->band_count / (scale->high - scale->low);
    for (pwg_size f = 0; f < facets.count; f++)
        for (facet_corner *corner = facets.at[f].corner; corner < facets.at[f].corner + 3;
             corner++) {
            const double position = (scaled(scale, corner->value) - scale->low) * density + NUDGE;
            corner->value = fmin(fmax(position, -1e9), 1e9);
        }
    return PWG_OK;
}

unsigned colour_bar_colour(const colour_bar *bar, int band) {
    const axis_scale *scale = &bar->scale;
    if (!bar->is_diverging)
        return colour_sequential((double)band / (bar->band_count - 1));
    const double middle = scale->low + (scale->high - scale->low) * (band + 0.5) / bar->band_count;
    return colour_diverging(0.5 + 0.5 * middle / fmax(-scale->low, scale->high));
}

static axis_scale placed(const colour_bar *bar, double from, double to) {
    return (axis_scale){bar->scale.low, bar->scale.high, from, to, bar->scale.is_log};
}

double colour_bar_width(const colour_bar *bar, double height) {
    const axis_scale scale = placed(bar, height, 0);
    tick_list ticks;
    axis_find_ticks(&scale, true, &ticks);
    return GAP + THICKNESS + AXIS_LABEL_GAP + ticks.label_width + (bar->label ? LABEL_SIZE : 0);
}

double colour_bar_height(const colour_bar *bar) {
    return GAP + THICKNESS + AXIS_BOTTOM_HEIGHT + (bar->label ? LABEL_SIZE : 0);
}

/* Each band is drawn up to the far end, and so leaves no seam under the next. */
static void draw_bands(FILE *file, const colour_bar *bar, svg_box box, bool is_upright) {
    const double width = box.right - box.left, height = box.bottom - box.top;
    for (int band = 0; band < bar->band_count; band++) {
        const double rest = 1 - (double)band / bar->band_count;
        fprintf(file, "<path d=\"M%.1f %.1fh%.1fv%.1fH%.1fz\" fill=\"#%06x\"/>\n", box.right,
                box.top, is_upright ? -width : -rest * width, is_upright ? rest * height : height,
                box.right, colour_bar_colour(bar, band));
    }
    fprintf(file,
            "<path d=\"M%.1f %.1fh%.1fv%.1fH%.1fz\" fill=\"none\" stroke=\"" SVG_GREY "\"/>\n",
            box.left, box.top, width, height, box.left);
}

void colour_bar_draw(FILE *file, const colour_bar *bar, svg_box picture, bool is_upright) {
    const double inset = (picture.right - picture.left) / 12;
    const svg_box box = is_upright
                            ? (svg_box){picture.right + GAP, picture.top,
                                        picture.right + GAP + THICKNESS, picture.bottom}
                            : (svg_box){picture.left + inset, picture.bottom + GAP,
                                        picture.right - inset, picture.bottom + GAP + THICKNESS};
    const axis_scale scale =
        is_upright ? placed(bar, box.bottom, box.top) : placed(bar, box.left, box.right);
    tick_list ticks;
    axis_find_ticks(&scale, is_upright, &ticks);
    draw_bands(file, bar, box, is_upright);
    axis_draw(file, &ticks, is_upright ? AXIS_RIGHT : AXIS_BOTTOM,
              is_upright ? box.right : box.bottom);
    if (is_upright)
        svg_text(file, box.right + AXIS_LABEL_GAP + ticks.label_width + LABEL_SIZE - 8,
                 (box.top + box.bottom) / 2, SVG_UPWARD, bar->label);
    else
        svg_text(file, (box.left + box.right) / 2,
                 box.bottom + AXIS_BOTTOM_HEIGHT + LABEL_SIZE - 10, SVG_MIDDLE, bar->label);
}
