#include "plot/svg.h"
#include "io/output.h"
#include "io/xml_text.h"

#include <math.h>

enum { DEFAULT_WIDTH = 560, LEAST_WIDTH = 200, MOST_WIDTH = 5000 };

pwg_status svg_check_page(const char *path, int *width) {
    PWG_CHECK(path_has_extension(path, ".svg"), PWG_ERR_ARGUMENT,
              "cannot write '%s': the name must end in .svg", path);
    *width = *width ? *width : DEFAULT_WIDTH;
    PWG_CHECK(*width >= LEAST_WIDTH && *width <= MOST_WIDTH, PWG_ERR_ARGUMENT,
              "the width must be from %d to %d, not %d", LEAST_WIDTH, MOST_WIDTH, *width);
    return PWG_OK;
}

void svg_begin(FILE *file, double width, double height, const char *title) {
    width = ceil(width);
    height = ceil(height);
    fprintf(file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" "
            "width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" xml:space=\"preserve\" "
            "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"%d\" fill=\"" SVG_INK "\" "
            "stroke-linejoin=\"round\" stroke-linecap=\"round\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            width, height, width, height, SVG_FONT);
    if (!title)
        return;
    const double fitting = SVG_FONT * (width - 2 * SVG_MARGIN) / fmax(svg_text_width(title), 1);
    fprintf(file, "<g font-size=\"%.1f\">", fmax(fmin(fitting, 16), 6));
    svg_text(file, width / 2, SVG_MARGIN + 8, SVG_MIDDLE, title);
    fputs("</g>\n", file);
}

void svg_end(FILE *file) {
    fputs("</svg>\n", file);
}

void svg_open_text(FILE *file, double x, double y, svg_anchor anchor) {
    static const char *const ANCHORS[] = {"start", "middle", "end", "middle"};
    fprintf(file, "<text x=\"%.1f\" y=\"%.1f\" dy=\".35em\" text-anchor=\"%s\"", x, y,
            ANCHORS[anchor]);
    if (anchor == SVG_UPWARD)
        fprintf(file, " transform=\"rotate(-90 %.1f %.1f)\"", x, y);
    fputc('>', file);
}

void svg_text(FILE *file, double x, double y, svg_anchor anchor, const char *text) {
    if (!text)
        return;
    const bool is_letter = text[0] && !text[1]; /* which reads better upright */
    svg_open_text(file, x, y, anchor == SVG_UPWARD && is_letter ? SVG_MIDDLE : anchor);
    xml_put_text(file, text, false);
    fputs("</text>\n", file);
}

double svg_text_width(const char *text) {
    double ems = 0;
    for (const unsigned char *c = (const unsigned char *)text; c && *c; c++)
        if (*c >= 0xE3) /* the first byte of a character from East Asia, or an emoji */
            ems += 1;
        else if (*c >> 6 != 2)
            ems += *c >= 'A' && *c <= 'Z' ? 0.72 : 0.56;
    return ems * SVG_FONT;
}

void svg_line(FILE *file, double x1, double y1, double x2, double y2, const char *colour) {
    fprintf(file, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2, colour);
}
