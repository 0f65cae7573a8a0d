/* Wavefront OBJ. A group `g` makes a region of its polygons, and a boundary of its lines. */
#include "io/readers.h"

#include <string.h>

/* The statements that say nothing of the mesh. The files that they name are never opened. */
static bool is_ignored(token word) {
    static const char *const IGNORED[] = {
        "vt",       "vn",       "vp",         "p",         "o",     "s",
        "mg",       "mtllib",   "usemtl",     "maplib",    "lod",   "bevel",
        "c_interp", "d_interp", "shadow_obj", "trace_obj", "usemap"};
    for (int i = 0; i < LENGTH(IGNORED); i++)
        if (token_is(word, IGNORED[i]))
            return true;
    return false;
}

bool obj_matches(scanner in) {
    const token word = scan_word(&in);
    return token_is(word, "v") || token_is(word, "g") || is_ignored(word);
}

/* A backslash continues the statement on the next line. */
static bool statement_has_more(scanner *in) {
    return scan_line_has_more(in) && (!scan_accept(in, "\\") || scan_peek(in).length > 0);
}

/* Each word is v, v/vt, v//vn or v/vt/vn. A negative v counts back from the latest vertex. */
static pwg_status read_vertex_numbers(mesh_reader *reader, pwg_index least) {
    scanner *in = &reader->in;
    const pwg_index count = reader->draft.points.count;
    for (reader->row.count = 0; statement_has_more(in);) {
        token word = scan_word(in);
        const char *slash = memchr(word.at, '/', word.length);
        int64_t number = 0;
        word.length = slash ? (size_t)(slash - word.at) : word.length;
        if (!token_to_integer(word, &number))
            return SCAN_EXPECTED(in, "a vertex number");
        SCAN_CHECK(in, number != 0 && number >= -count && number <= count,
                   "expected a vertex number from 1 to %d, found %lld", count, (long long)number);
        LIST_PUSH(reader->row, (pwg_index)(number < 0 ? count + number : number - 1));
    }
    SCAN_CHECK(in, reader->row.count >= least, "expected %d vertex numbers or more, found %d",
               least, reader->row.count);
    return PWG_OK;
}

/* `open` gets the groups' positions among the regions. Those that stay empty are dropped later. */
static pwg_status read_groups(mesh_reader *reader, index_list *open) {
    for (open->count = 0; statement_has_more(&reader->in);) {
        char *name = NULL;
        mesh_group *group = NULL;
        PWG_TRY(token_copy(scan_word(&reader->in), &reader->scratch, &name));
        PWG_TRY(groups_open(&reader->draft.regions, name, &group));
        LIST_PUSH(*open, (pwg_index)(group - reader->draft.regions.at));
    }
    return PWG_OK;
}

static pwg_status read_polygon(mesh_reader *reader, const index_list *open) {
    mesh_draft *draft = &reader->draft;
    PWG_TRY(read_vertex_numbers(reader, 3));
    for (pwg_index g = 0; g < open->count; g++)
        LIST_PUSH(draft->regions.at[open->at[g]].members, draft->cell_ends.count);
    return reader_add_cell(reader, reader_row(reader));
}

static pwg_status read_polyline(mesh_reader *reader, const index_list *open) {
    PWG_TRY(read_vertex_numbers(reader, 2));
    for (pwg_index g = 0; g < open->count; g++)
        for (pwg_index i = 0; i + 1 < reader->row.count; i++)
            PWG_TRY(draft_mark_face(&reader->draft, reader->draft.regions.at[open->at[g]].name,
                                    (index_span){reader->row.at + i, 2}));
    return PWG_OK;
}

static pwg_status read_statement(mesh_reader *reader, index_list *open) {
    const token word = scan_word(&reader->in);
    if (token_is(word, "v"))
        return reader_add_point_line(reader);
    if (token_is(word, "f"))
        return read_polygon(reader, open);
    if (token_is(word, "l"))
        return read_polyline(reader, open);
    if (token_is(word, "g"))
        return read_groups(reader, open);
    if (!is_ignored(word))
        return SCAN_EXPECTED(&reader->in, "a statement such as v, f, l or g");
    while (statement_has_more(&reader->in))
        scan_word(&reader->in);
    return PWG_OK;
}

pwg_status obj_read(mesh_reader *reader) {
    index_list open = {0};
    pwg_status status = PWG_OK;
    reader->draft.dim = 2;
    while (status == PWG_OK && scan_peek(&reader->in).length > 0)
        status = read_statement(reader, &open);
    free(open.at);
    return status;
}
