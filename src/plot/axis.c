#include "plot/axis.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

#define MINUS "\xE2\x88\x92"
#define TIMES "\xC3\x97"

/* The share of a step by which round-off may put a tick beyond an end. */
static const double SLACK = 1e-6;

double axis_round_step(double least) {
    const double power = pow(10, floor(log10(least))), ratio = least / power * (1 - SLACK);
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

static int exponent_of(double value) {
    return (int)floor(log10(fabs(value)) + 1e-14);
}

/* `digits` gets the value with that many decimals, whatever the locale. */
static void put_decimal(double value, int decimals, const char *suffix, tick *mark) {
    decimals = MIN(MAX(decimals, 0), 15);
    const long long unit = llround(pow(10, decimals)), all = llround(fabs(value) * (double)unit);
    snprintf(mark->digits, sizeof mark->digits, "%s%lld%s%.*lld%s", value < 0 ? MINUS : "",
             all / unit, decimals ? "." : "", decimals, all % unit, suffix);
}

static void put_power(int exponent, tick *mark) {
    snprintf(mark->power, sizeof mark->power, "%s%d", exponent < 0 ? MINUS : "",
             abs(exponent) % 1000);
}

/* Numbers whose size is about 10^exponent are written with that factor, if it is far from one and
 * that saves digits. */
static void label_number(double value, double step, int exponent, tick *mark) {
    if (value == 0) {
        put_decimal(0, 0, "", mark);
    } else if (exponent >= -3 &&
               (exponent <= 4 || (exponent <= 9 && exponent - exponent_of(step) > 2))) {
        put_decimal(value, -exponent_of(step), "", mark);
    } else {
        put_decimal(value / pow(10, exponent), exponent - exponent_of(step), TIMES "10", mark);
        put_power(exponent, mark);
    }
}

static tick *add_tick(const axis_scale *scale, double value, tick_list *ticks) {
    tick *mark = &ticks->at[ticks->count++];
    *mark = (tick){.place = axis_place(scale, value)};
    return mark;
}

static void find_even_ticks(const axis_scale *scale, double count, tick_list *ticks) {
    const double low = scale->is_log ? pow(10, scale->low) : scale->low;
    const double high = scale->is_log ? pow(10, scale->high) : scale->high;
    const double step = axis_round_step((high - low) / count), first = ceil(low / step - SLACK);
    const int exponent = exponent_of(fmax(fabs(low), fabs(high)));
    for (int i = 0; i < AXIS_MOST_TICKS && first + i <= high / step + SLACK; i++) {
        const double value = (first + i) * step;
        label_number(value, step, exponent,
                     add_tick(scale, scale->is_log ? log10(value) : value, ticks));
    }
}

static void find_decades(const axis_scale *scale, double count, tick_list *ticks) {
    const int stride = (int)ceil((scale->high - scale->low) / count);
    for (int e = (int)ceil(scale->low / stride - SLACK) * stride;
         e <= scale->high + SLACK && ticks->count < AXIS_MOST_TICKS; e += stride) {
        tick *mark = add_tick(scale, e, ticks);
        put_decimal(10, 0, "", mark);
        put_power(e, mark);
    }
}

/* 1, 2, 5, 10, 20 and so on. */
static void find_round_numbers(const axis_scale *scale, tick_list *ticks) {
    static const int LEADING[] = {1, 2, 5};
    for (int e = (int)floor(scale->low); e <= scale->high + SLACK; e++)
        for (int i = 0; i < LENGTH(LEADING); i++) {
            const double at = e + log10(LEADING[i]);
            if (at >= scale->low - SLACK && at <= scale->high + SLACK)
                label_number(LEADING[i] * pow(10, e), pow(10, e), e, add_tick(scale, at, ticks));
        }
}

static void find_ticks(const axis_scale *scale, double spacing, tick_list *ticks) {
    const double count = fmin(fmax(fabs(scale->to - scale->from) / spacing, 1), 40);
    const double decades = scale->high - scale->low;
    ticks->count = 0;
    if (!scale->is_log || decades < 0.7)
        find_even_ticks(scale, count, ticks);
    else if (decades < 2.2 && 3 * decades <= count + 1)
        find_round_numbers(scale, ticks);
    else
        find_decades(scale, count, ticks);
    ticks->label_width = 0;
    for (const tick *mark = ticks->at; mark < ticks->at + ticks->count; mark++)
        ticks->label_width = fmax(ticks->label_width, svg_text_width(mark->digits) +
                                                          0.75 * svg_text_width(mark->power));
}

void axis_find_ticks(const axis_scale *scale, bool is_upright, tick_list *ticks) {
    const double spacing = is_upright ? 34 : 48;
    find_ticks(scale, spacing, ticks);
    if (!is_upright && ticks->label_width + SVG_FONT > spacing)
        find_ticks(scale, ticks->label_width + SVG_FONT, ticks);
}

void axis_draw(FILE *file, const tick_list *ticks, axis_side side, double edge) {
    const double outward = side == AXIS_LEFT ? -1 : 1;
    fputs("<g fill=\"" SVG_GREY "\" font-size=\"12\">\n", file);
    for (const tick *mark = ticks->at; mark < ticks->at + ticks->count; mark++) {
        if (side == AXIS_BOTTOM) {
            svg_line(file, mark->place, edge, mark->place, edge + 4, SVG_GREY);
            svg_open_text(file, mark->place, edge + AXIS_LABEL_GAP + 8, SVG_MIDDLE);
        } else {
            svg_line(file, edge, mark->place, edge + 4 * outward, mark->place, SVG_GREY);
            svg_open_text(file, edge + AXIS_LABEL_GAP * outward, mark->place,
                          side == AXIS_LEFT ? SVG_END : SVG_START);
        }
        fputs(mark->digits, file);
        if (mark->power[0])
            fprintf(file, "<tspan dy=\"-5\" font-size=\"9\">%s</tspan>", mark->power);
        fputs("</text>\n", file);
    }
    fputs("</g>\n", file);
}
