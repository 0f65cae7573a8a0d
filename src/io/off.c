/* Geomview's Object File Format, with a vertex or a polygon on each line. */
#include "io/readers.h"

/* The length of the keyword [ST][C][N]OFF, or 0. Some writers put no space after it. */
static size_t keyword_length(token word) {
    size_t length = 0;
    static const char *const PREFIXES[] = {"ST", "C", "N"};
    for (int i = 0; i < LENGTH(PREFIXES); i++)
        if (token_starts_with(token_after(word, length), PREFIXES[i]))
            length += token_of(PREFIXES[i]).length;
    const token rest = token_after(word, length);
    return token_starts_with(rest, "OFF") && (rest.length == 3 || is_digit(rest.at[3])) ? length + 3
                                                                                        : 0;
}

bool off_matches(scanner in) {
    return keyword_length(scan_word(&in)) > 0;
}

/* The number of edges, and the colour of a polygon, go with the rest of their lines. */
pwg_status off_read(mesh_reader *reader) {
    scanner *in = &reader->in;
    const token keyword = scan_word(in);
    numbering vertices = {.what = "a vertex number"};
    pwg_index cells = 0;
    in->at = keyword.at + keyword_length(keyword);
    reader->draft.dim = 2;
    PWG_TRY(scan_count(in, "the number of vertices", 4, &vertices.count));
    PWG_TRY(scan_count(in, "the number of polygons", 8, &cells));
    scan_line(in);
    for (pwg_index v = 0; v < vertices.count; v++) {
        in->at = scan_peek(in).at;
        PWG_TRY(reader_add_point_line(reader));
    }
    for (pwg_index cell = 0; cell < cells; cell++) {
        PWG_TRY_AT(scan_row(in, vertices, &reader->row), "cell %d", cell + 1);
        PWG_TRY(reader_add_cell(reader, reader_row(reader)));
        scan_line(in);
    }
    return scan_end(in);
}
