/* Curves against two axes, and on logarithmic ones their slopes. */
#include "base/memory.h"
#include "io/output.h"
#include "plot/axis.h"
#include "plot/legend.h"
#include "polywg/plot.h"

#include <math.h>

enum { MOST_MARKERS = 40, LABEL_HEIGHT = 20 };

typedef struct chart_page {
    const pwg_chart *chart;
    int width;
    axis_scale x, y;
    legend keys;
} chart_page;

/* In the units of the axes. */
typedef struct chart_point {
    double x, y;
} chart_point;

static bool get_point(const pwg_chart *chart, const pwg_curve *curve, pwg_index i,
                      chart_point *point) {
    point->x = chart->log_x ? log10(curve->x[i]) : curve->x[i];
    point->y = chart->log_y ? log10(curve->y[i]) : curve->y[i];
    return isfinite(point->x) && isfinite(point->y);
}

/* Least squares through the later half of the points, and at least two. NaN if there is none. */
static double fit_slope(const pwg_chart *chart, const pwg_curve *curve) {
    chart_point point, mean = {0, 0};
    double xx = 0, xy = 0;
    pwg_index shown = 0, used = 0;
    for (pwg_index i = 0; i < curve->count; i++)
        shown += get_point(chart, curve, i, &point);
    for (pwg_index i = curve->count - 1; i >= 0 && used < MAX((shown + 1) / 2, 2); i--) {
        if (!get_point(chart, curve, i, &point))
            continue;
        const double dx = point.x - mean.x;
        used++;
        mean = (chart_point){mean.x + dx / used, mean.y + (point.y - mean.y) / used};
        xx += dx * (point.x - mean.x);
        xy += dx * (point.y - mean.y);
    }
    return xx > 0 ? xy / xx : NAN;
}

/* Leaves room around the points, and gives a constant an axis of its own size. */
static pwg_status widen(axis_scale *scale, double share) {
    const double size = scale->is_log ? 1 : fmax(fabs(scale->low), fabs(scale->high));
    const double span = scale->high - scale->low;
    const double room = span > 1e-11 * size ? share * span : size > 0 ? size / 2 : 1;
    scale->low -= room;
    scale->high += room;
    PWG_CHECK(scale->high - scale->low > 1e-300 && scale->high - scale->low < 1e300, PWG_ERR_DATA,
              "the values are too large or too small to plot");
    return PWG_OK;
}

static pwg_status find_ranges(chart_page *page) {
    const pwg_chart *chart = page->chart;
    axis_scale *x = &page->x, *y = &page->y;
    chart_point point;
    *x = (axis_scale){INFINITY, -INFINITY, .is_log = chart->log_x};
    *y = (axis_scale){INFINITY, -INFINITY, .is_log = chart->log_y};
    for (const pwg_curve *curve = chart->curves; curve < chart->curves + chart->curve_count;
         curve++) {
        PWG_CHECK(curve->count == 0 || (curve->count > 0 && curve->x && curve->y), PWG_ERR_ARGUMENT,
                  "a curve has no list of %d points", curve->count);
        for (pwg_index i = 0; i < curve->count; i++)
            if (get_point(chart, curve, i, &point)) {
                x->low = fmin(x->low, point.x), x->high = fmax(x->high, point.x);
                y->low = fmin(y->low, point.y), y->high = fmax(y->high, point.y);
            }
    }
    PWG_CHECK(x->low <= x->high, PWG_ERR_DATA, "there is no point to plot%s",
              chart->log_x || chart->log_y ? "; a logarithmic axis needs positive values" : "");
    PWG_TRY(widen(x, 0.05));
    return widen(y, 0.06);
}

static void draw_curve(FILE *file, const chart_page *page, int series) {
    const pwg_curve *curve = &page->chart->curves[series];
    chart_point point;
    bool is_joined = false;
    fprintf(file, "<path fill=\"none\" stroke=\"#%06x\" stroke-width=\"2\" d=\"",
            colour_of_series(series));
    for (pwg_index i = 0; i < curve->count; i++) {
        const bool is_shown = get_point(page->chart, curve, i, &point);
        if (is_shown) /* "h0" shows a point that stands alone */
            fprintf(file, is_joined ? "L%.1f %.1f" : "M%.1f %.1fh0", axis_place(&page->x, point.x),
                    axis_place(&page->y, point.y));
        is_joined = is_shown;
    }
    fputs("\"/>\n", file);
    for (pwg_index i = 0; curve->count <= MOST_MARKERS && i < curve->count; i++)
        if (get_point(page->chart, curve, i, &point))
            legend_draw_marker(file, series, axis_place(&page->x, point.x),
                               axis_place(&page->y, point.y));
}

static void make_keys(const pwg_chart *chart, legend *all) {
    for (int c = 0; c < chart->curve_count; c++) {
        const pwg_curve *curve = &chart->curves[c];
        const double slope = chart->log_x && chart->log_y ? fit_slope(chart, curve) : NAN;
        legend_key key = {curve->name, "",
                          curve->count <= MOST_MARKERS ? KEY_MARKED_LINE : KEY_LINE, c};
        if (fabs(slope) < 1e6)
            snprintf(key.remark, sizeof key.remark, "  slope %s%.2f",
                     slope < -0.005 ? "\xE2\x88\x92" : "", fabs(slope));
        if (key.name || key.remark[0])
            all->keys[all->count++] = key;
    }
}

static void draw_frame(FILE *file, svg_box box, const tick_list *across, const tick_list *up) {
    for (int i = 0; i < across->count; i++)
        svg_line(file, across->at[i].place, box.top, across->at[i].place, box.bottom, "#e4e8ec");
    for (int i = 0; i < up->count; i++)
        svg_line(file, box.left, up->at[i].place, box.right, up->at[i].place, "#e4e8ec");
    svg_line(file, box.left, box.bottom, box.right, box.bottom, SVG_GREY);
    svg_line(file, box.left, box.bottom, box.left, box.top, SVG_GREY);
    axis_draw(file, across, AXIS_BOTTOM, box.bottom);
    axis_draw(file, up, AXIS_LEFT, box.left);
}

static pwg_status draw_chart(FILE *file, const void *context) {
    chart_page page = *(const chart_page *)context;
    const pwg_chart *chart = page.chart;
    tick_list across, up;
    svg_box box = {.top = SVG_MARGIN + (chart->title ? SVG_TITLE_HEIGHT : 0),
                   .right = page.width - 1.5 * SVG_MARGIN};
    page.y.from = box.bottom = box.top + round(0.62 * page.width);
    page.y.to = box.top;
    axis_find_ticks(&page.y, true, &up);
    page.x.from = box.left =
        round(SVG_MARGIN + (chart->y_label ? LABEL_HEIGHT : 0) + up.label_width + AXIS_LABEL_GAP);
    page.x.to = box.right;
    axis_find_ticks(&page.x, false, &across);
    make_keys(chart, &page.keys);
    const double below = box.bottom + AXIS_BOTTOM_HEIGHT + (chart->x_label ? LABEL_HEIGHT : 0);

    svg_begin(file, page.width, below + legend_height(&page.keys) + SVG_MARGIN / 2.0, chart->title);
    draw_frame(file, box, &across, &up);
    svg_text(file, (box.left + box.right) / 2, below - 8, SVG_MIDDLE, chart->x_label);
    svg_text(file, SVG_MARGIN + 5, (box.top + box.bottom) / 2, SVG_UPWARD, chart->y_label);
    for (int c = 0; c < chart->curve_count; c++)
        draw_curve(file, &page, c);
    legend_draw(file, &page.keys, below);
    svg_end(file);
    return PWG_OK;
}

pwg_status pwg_chart_plot(const pwg_chart *chart, const char *path) {
    PWG_REQUIRE(chart, path);
    PWG_CHECK(chart->curves && chart->curve_count > 0, PWG_ERR_ARGUMENT,
              "there is no curve to plot");
    chart_page page = {.chart = chart, .width = chart->width};
    PWG_TRY(svg_check_page(path, &page.width));
    PWG_TRY(find_ranges(&page));
    page.keys = (legend){.left = SVG_MARGIN, .right = page.width - SVG_MARGIN};
    PWG_NEW(page.keys.keys, chart->curve_count);
    const pwg_status status = output_write(path, draw_chart, &page);
    free(page.keys.keys);
    return status;
}
