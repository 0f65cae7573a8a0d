/* The layout of a map, and its layers in the order of painting. */
#include "plot/map.h"

enum { LABEL_HEIGHT = 20, AXIS_GAP = 6, LEAST_CELL_WIDTH = 4, UNNAMED_COLOUR = 0xF1F4F8 };

/* The picture is no higher than this share of the page's width. */
static const double MOST_HEIGHT = 0.8;

static bool has_upright_bar(const map *picture) {
    return picture->has_bar && picture->shape > 0.6;
}

static void find_ticks(const map *picture, bool is_upright, tick_list *ticks) {
    const section *cut = &picture->cut;
    const svg_box box = picture->box;
    const axis_scale scale = is_upright
                                 ? (axis_scale){cut->from.y, cut->to.y, box.bottom, box.top, false}
                                 : (axis_scale){cut->from.x, cut->to.x, box.left, box.right, false};
    axis_find_ticks(&scale, is_upright, ticks);
}

/* Only the axes of a slice are named. */
static double name_room(const map *picture) {
    return picture->cut.mesh->dim == 3 ? LABEL_HEIGHT : 0;
}

/* The labels' width and the picture's size depend on each other, so this takes a few rounds. */
void map_lay_out(map *picture) {
    const double page = picture->options.width, shape = picture->shape;
    const double top = SVG_MARGIN + (picture->options.title ? SVG_TITLE_HEIGHT : 0);
    picture->box = (svg_box){0, 0, page, fmin(shape, MOST_HEIGHT) * page};
    double left = 0, right = 0;
    for (int round = 0; round < 3; round++) {
        const double height = picture->box.bottom - picture->box.top;
        tick_list ticks;
        find_ticks(picture, true, &ticks);
        left = fmax(left, SVG_MARGIN + name_room(picture) + ticks.label_width + AXIS_LABEL_GAP +
                              AXIS_GAP);
        right = fmax(right,
                     SVG_MARGIN +
                         (has_upright_bar(picture) ? colour_bar_width(&picture->bar, height) : 6));
        const double room = fmax(page - left - right, page / 4);
        const double width = floor(fmin(room, MOST_HEIGHT * page / shape));
        const double start = floor(left + (room - width) / 2);
        picture->box = (svg_box){start, top, start + width, top + ceil(shape * width)};
    }
    picture->keys.left = SVG_MARGIN;
    picture->keys.right = page - SVG_MARGIN;
}

static void draw_bands(FILE *file, const map *picture) {
    for (int band = 0; band < picture->band_count; band++) {
        const unsigned colour = picture->has_bar ? colour_bar_colour(&picture->bar, band)
                                : band > 0       ? legend_area_colour(band - 1)
                                                 : UNNAMED_COLOUR;
        if (picture->bands[band].ends.count == 0)
            continue;
        fprintf(file,
                "<path class=\"band\" fill=\"#%06x\" stroke=\"#%06x\" stroke-width=\"8\" d=\"",
                colour, colour);
        pen_draw_loops(&(pen){.file = file}, &picture->bands[band]);
        fputs("\"/>\n", file);
    }
}

enum { INNER_EDGES = -2, UNNAMED_EDGES = -1 };

/* `kind` is one of the above, or a boundary's series. */
static void draw_edges(FILE *file, const map *picture, int kind, unsigned colour, double width,
                       double opacity) {
    const section *cut = &picture->cut;
    pen writer = {.file = file};
    fprintf(file,
            "<path class=\"%s\" fill=\"none\" stroke=\"#%06x\" stroke-width=\"%.1f\" "
            "opacity=\"%g\" d=\"",
            kind == INNER_EDGES ? "cells" : "boundary", colour, PATH_UNITS * width, opacity);
    for (pwg_index e = 0; e < cut->edges.count; e++) {
        const section_edge *edge = &cut->edges.at[e];
        const int series = picture->edge_series ? picture->edge_series[e] : UNNAMED_EDGES;
        if (kind != (mesh_on_boundary(cut->mesh, edge->face) ? series : INNER_EDGES))
            continue;
        const spot a = section_spot(cut, edge->end[0]), b = section_spot(cut, edge->end[1]);
        pen_draw_line(&writer, path_point_in(picture->box, a.x, a.y),
                      path_point_in(picture->box, b.x, b.y));
    }
    fputs("\"/>\n", file);
}

/* What shows of a cell. */
typedef struct cell_view {
    pwg_index cell;
    double area; /* in pixels */
    spot centre;
} cell_view;

/* Takes the triangles of one cell, from *t on. */
static cell_view next_cell(const map *picture, pwg_index *t) {
    const section *cut = &picture->cut;
    const svg_box box = picture->box;
    cell_view view = {.cell = cut->triangles.at[*t].cell};
    for (; *t < cut->triangles.count && cut->triangles.at[*t].cell == view.cell; ++*t) {
        const vec3 *corner = cut->triangles.at[*t].corner;
        const spot centre = section_spot(
            cut, vec3_scale(1.0 / 3, vec3_add(vec3_add(corner[0], corner[1]), corner[2])));
        const double area = fabs(section_area(cut, &cut->triangles.at[*t])) *
                            (box.right - box.left) * (box.bottom - box.top);
        view.area += area;
        const double share = area > 0 ? area / view.area : 0;
        view.centre.x += share * (centre.x - view.centre.x);
        view.centre.y += share * (centre.y - view.centre.y);
    }
    return view;
}

/* The side of a square cell, and twice the thickness of a thin one. */
static double mean_cell_width(const map *picture) {
    const section *cut = &picture->cut;
    const svg_box box = picture->box;
    double area = 0, length = 0;
    for (pwg_index t = 0; t < cut->triangles.count;)
        area += next_cell(picture, &t).area;
    for (const section_edge *edge = cut->edges.at; edge < cut->edges.at + cut->edges.count;
         edge++) {
        const spot a = section_spot(cut, edge->end[0]), b = section_spot(cut, edge->end[1]);
        length += hypot((a.x - b.x) * (box.right - box.left), (a.y - b.y) * (box.bottom - box.top));
    }
    return 2 * area / length;
}

static void draw_lines(FILE *file, const map *picture) {
    const double cell_width = mean_cell_width(picture), width = fmin(fmax(cell_width / 18, 0.2), 1);
    const bool is_dark = picture->has_bar && !picture->bar.is_diverging;
    const pwg_plot_choice outlines = picture->options.outlines;
    if (outlines == PWG_PLOT_ON ||
        (outlines == PWG_PLOT_AUTO && (!picture->has_bar || cell_width >= LEAST_CELL_WIDTH)))
        draw_edges(file, picture, INNER_EDGES, is_dark ? 0xFFFFFF : 0x24292F, width,
                   picture->has_bar ? 0.5 : 0.75);
    draw_edges(file, picture, UNNAMED_EDGES, 0x24292F, 1, 1);
    for (int i = 0; i < picture->keys.count; i++) {
        const legend_key *key = &picture->keys.keys[i];
        if (key->shape == KEY_LINE)
            draw_edges(file, picture, key->series, colour_of_series(key->series), 3, 1);
    }
}

static void draw_numbers(FILE *file, const map *picture) {
    const svg_box box = picture->box;
    const bool is_dark = picture->has_bar && !picture->bar.is_diverging;
    fprintf(file, "<g class=\"numbers\" text-anchor=\"middle\"%s>\n",
            is_dark ? " fill=\"#fff\"" : "");
    for (pwg_index t = 0; t < picture->cut.triangles.count;) {
        const cell_view view = next_cell(picture, &t);
        const double size = fmin(SVG_FONT, sqrt(view.area) / fmax(2, log10(view.cell + 1)));
        fprintf(file, "<text x=\"%.1f\" y=\"%.1f\" dy=\".35em\" font-size=\"%.1f\">%d</text>\n",
                box.left + view.centre.x * (box.right - box.left),
                box.bottom - view.centre.y * (box.bottom - box.top), size, view.cell + 1);
    }
    fputs("</g>\n", file);
}

/* Its letter, if the direction is that of an axis. */
static const char *axis_name(vec3 direction) {
    static const char *const NAMES[] = {"x", "y", "z"};
    for (int i = 0; i < 3; i++)
        if (direction.at[(i + 1) % 3] == 0 && direction.at[(i + 2) % 3] == 0)
            return NAMES[i];
    return NULL;
}

static void draw_axis_names(FILE *file, const map *picture, double label_width) {
    const section *cut = &picture->cut;
    const svg_box box = picture->box;
    const char *across = axis_name(cut->normal), *right = axis_name(cut->right);
    const double level =
        vec3_dot(cut->point, cut->normal) * vec3_dot(cut->normal, (vec3){{1, 1, 1}});
    svg_text(file, box.left - AXIS_GAP - AXIS_LABEL_GAP - label_width - 12,
             (box.top + box.bottom) / 2, SVG_MIDDLE, axis_name(cut->up));
    svg_open_text(file, (box.left + box.right) / 2,
                  box.bottom + AXIS_GAP + AXIS_BOTTOM_HEIGHT + LABEL_HEIGHT - 8, SVG_MIDDLE);
    fprintf(file, "%s<tspan fill=\"" SVG_GREY "\">%s", right ? right : "", right ? "   " : "");
    if (across)
        fprintf(file, "(slice at %s = %g)", across, level + 0.0);
    else
        fprintf(file, "(slice through %s)", vec3_format(cut->point, 3).text);
    fputs("</tspan></text>\n", file);
}

static void draw_axes(FILE *file, const map *picture) {
    const svg_box box = picture->box;
    tick_list ticks;
    find_ticks(picture, false, &ticks);
    svg_line(file, box.left, box.bottom + AXIS_GAP, box.right, box.bottom + AXIS_GAP, SVG_GREY);
    axis_draw(file, &ticks, AXIS_BOTTOM, box.bottom + AXIS_GAP);
    find_ticks(picture, true, &ticks);
    svg_line(file, box.left - AXIS_GAP, box.bottom, box.left - AXIS_GAP, box.top, SVG_GREY);
    axis_draw(file, &ticks, AXIS_LEFT, box.left - AXIS_GAP);
    if (picture->cut.mesh->dim == 3)
        draw_axis_names(file, picture, ticks.label_width);
}

pwg_status map_draw(FILE *file, const void *context) {
    const map *picture = context;
    const svg_box box = picture->box;
    const double below = box.bottom + AXIS_GAP + AXIS_BOTTOM_HEIGHT + name_room(picture);
    const bool is_upright = has_upright_bar(picture);
    const double foot = picture->has_bar && !is_upright ? colour_bar_height(&picture->bar)
                                                        : legend_height(&picture->keys);
    svg_begin(file, picture->options.width, below + foot + SVG_MARGIN / 2.0,
              picture->options.title);
    fprintf(file, "<g transform=\"translate(%g %g) scale(%g)\">\n", box.left, box.top,
            1.0 / PATH_UNITS);
    draw_bands(file, picture);
    draw_lines(file, picture);
    fputs("</g>\n", file);
    if (picture->options.numbers)
        draw_numbers(file, picture);
    draw_axes(file, picture);
    if (picture->has_bar)
        colour_bar_draw(file, &picture->bar,
                        is_upright ? box : (svg_box){box.left, box.top, box.right, below},
                        is_upright);
    legend_draw(file, &picture->keys, below);
    svg_end(file);
    return PWG_OK;
}
