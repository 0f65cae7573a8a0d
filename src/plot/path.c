#include "plot/path.h"

#include <math.h>

/* In units. The loops are drawn with a hairline that covers what this leaves between two. */
static const double UNSEEN = 1.5;

/* In square units: half a pixel. The long teeth that thin cells give must not wear away. */
static const double UNSEEN_AREA = 50;

/* Bounds the search along a straight line. */
enum { LONGEST_RUN = 64 };

typedef struct offset {
    double x, y;
} offset;

static offset between(path_point from, path_point to) {
    return (offset){(double)(to >> 16) - (from >> 16), (double)(to & 0xFFFF) - (from & 0xFFFF)};
}

static double dot(offset a, offset b) {
    return a.x * b.x + a.y * b.y;
}

/* Positive if the corners turn counter-clockwise on the page, where y runs downward. */
static double area_of(path_point a, path_point b, path_point c) {
    const offset first = between(a, b), second = between(a, c);
    return (first.y * second.x - first.x * second.y) / 2;
}

static bool is_beside(path_point from, path_point to, path_point point) {
    const offset line = between(from, to), away = between(from, point);
    const double share = fmin(fmax(dot(line, away) / fmax(dot(line, line), 1), 0), 1);
    const offset gap = {away.x - share * line.x, away.y - share * line.y};
    return dot(gap, gap) <= UNSEEN * UNSEEN;
}

/* Whether the way from a through b to c goes out and back along one line. */
static bool is_spike(path_point a, path_point b, path_point c) {
    return dot(between(a, b), between(b, c)) < 0 && fabs(area_of(a, b, c)) <= UNSEEN_AREA &&
           (is_beside(a, b, c) || is_beside(b, c, a));
}

static pwg_index drop_spikes(path_point *points, pwg_index count) {
    pwg_index kept = 0;
    for (pwg_index i = 0; i < count; i++) {
        while (kept >= 2 && is_spike(points[kept - 2], points[kept - 1], points[i]))
            kept--;
        points[kept++] = points[i];
    }
    return kept;
}

static bool is_straight(const path_point *points, pwg_index count, path_point end) {
    double area = 0;
    for (pwg_index i = 1; i < count; i++) {
        if (!is_beside(points[0], end, points[i]))
            return false;
        area += area_of(points[0], points[i], i + 1 < count ? points[i + 1] : end);
    }
    return fabs(area) <= UNSEEN_AREA;
}

static pwg_index drop_straight_runs(path_point *points, pwg_index count) {
    pwg_index kept = 0;
    for (pwg_index first = 0, run = 1; first < count; first += run, run = 1) {
        while (first + run < count && run < LONGEST_RUN &&
               is_straight(points + first, run + 1, points[(first + run + 1) % count]))
            run++;
        points[kept++] = points[first];
    }
    return kept;
}

pwg_status path_add(svg_path *loops, path_point point) {
    LIST_PUSH(loops->points, point);
    return PWG_OK;
}

/* A clockwise loop with no width is a crack where two facets differ by a unit. Any other stays, if
 * only as a line or a dot: it may be all that shows of some tiny cells. */
static bool is_crack(const path_point *points, pwg_index count) {
    double area = 0;
    for (pwg_index i = 2; i < count; i++)
        area += area_of(points[0], points[i - 1], points[i]);
    return area <= 0;
}

pwg_status path_close(svg_path *loops) {
    const pwg_index first = loops->ends.count > 0 ? loops->ends.at[loops->ends.count - 1] : 0;
    path_point *points = loops->points.at + first;
    const bool may_vanish = is_crack(points, loops->points.count - first);
    const pwg_index count =
        drop_straight_runs(points, drop_spikes(points, loops->points.count - first));
    loops->points.count = count < 3 && may_vanish ? first : first + count;
    if (loops->points.count > first)
        LIST_PUSH(loops->ends, loops->points.count);
    return PWG_OK;
}

void path_free(svg_path *loops) {
    free(loops->points.at);
    free(loops->ends.at);
}

/* The steps that follow a move are lines, so they need no letter. */
static void step(pen *writer, bool is_move, path_point to) {
    const offset by = between(writer->at, to);
    fprintf(writer->file, "%s%d%s%d",
            is_move    ? "m"
            : by.x < 0 ? ""
                       : " ",
            (int)by.x, by.y < 0 ? "" : " ", (int)by.y);
    writer->at = to;
    writer->has_moved = true;
}

void pen_draw_line(pen *writer, path_point from, path_point to) {
    if (from == to)
        return;
    if (writer->has_moved && writer->at == to) {
        step(writer, false, from);
        return;
    }
    if (!writer->has_moved || writer->at != from)
        step(writer, true, from);
    step(writer, false, to);
}

void pen_draw_loops(pen *writer, const svg_path *loops) {
    for (pwg_index loop = 0, first = 0; loop < loops->ends.count; first = loops->ends.at[loop++]) {
        for (pwg_index i = first; i < loops->ends.at[loop]; i++)
            step(writer, i == first, loops->points.at[i]);
        fputs("z\n", writer->file);
        writer->at = loops->points.at[first];
    }
}
