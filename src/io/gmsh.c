/* The sections of Gmsh's MSH 2 and MSH 4.1, as text or binary. */
#include "io/gmsh.h"

#include <stdio.h>

bool gmsh_matches(scanner in) {
    return token_starts_with(scan_word(&in), "$");
}

pwg_status gmsh_scan_tag(scanner *in, const char *what, pwg_index *tag) {
    int64_t number = 0;
    PWG_TRY(scan_stored_integer(in, TYPE_INT32, what, &number));
    if (llabs(number) > INT32_MAX)
        return SCAN_EXPECTED(in, what);
    *tag = (pwg_index)llabs(number);
    return PWG_OK;
}

pwg_status gmsh_scan_dim(scanner *in, int *dim) {
    int64_t number = 0;
    PWG_TRY(scan_stored_integer(in, TYPE_INT32, "a dimension", &number));
    SCAN_CHECK(in, number >= 0 && number <= 3, "expected a dimension from 0 to 3, found %lld",
               (long long)number);
    *dim = (int)number;
    return PWG_OK;
}

pwg_status gmsh_scan_name(gmsh_model *model, const char **name) {
    model->in->at = scan_peek(model->in).at;
    token text = scan_line(model->in);
    if (token_starts_with(text, "\"")) {
        if (text.length < 2 || !token_ends_with(text, "\""))
            return SCAN_EXPECTED(model->in, "a name between quotes");
        text = (token){text.at + 1, text.length - 2};
    }
    char *copy = NULL;
    PWG_TRY(token_copy(text, &model->reader->scratch, &copy));
    *name = copy;
    return PWG_OK;
}

/* A binary file shows its byte order by the number 1. */
static pwg_status start_binary(scanner *in) {
    int64_t one = 0;
    scan_line(in);
    in->binary = true;
    in->big_endian = scan_remaining(in) > 0 && in->at[0] == 0;
    PWG_TRY(scan_stored_integer(in, TYPE_INT32, "the binary number 1", &one));
    return one == 1 ? PWG_OK : SCAN_EXPECTED(in, "the binary number 1");
}

static pwg_status read_format(gmsh_model *model) {
    scanner *in = model->in;
    double version = 0;
    pwg_index is_binary = 0;
    int64_t size = 0;
    PWG_TRY(scan_real(in, "a version", &version));
    SCAN_CHECK(in, (version >= 2 && version < 3) || version == 4.1,
               "expected MSH version 2.x or 4.1, found %s: convert the file with `gmsh FILE -save "
               "-format msh41`",
               token_format(in->latest).text);
    PWG_TRY(scan_index(in, (numbering){"a file type", 0, 2}, &is_binary));
    PWG_TRY(scan_integer(in, "a data size", &size));
    model->version = (int)version;
    if (is_binary && size != 8 && (size != 4 || model->version == 2))
        return SCAN_EXPECTED(in, "the data size 8");
    model->size_type =
        model->version == 2 ? TYPE_INT32 : (number_type){NUMBER_UNSIGNED, size == 4 ? 4 : 8};
    return is_binary ? start_binary(in) : PWG_OK;
}

/* MSH 2.0 gives no dimension, so its name holds in all of them. */
static pwg_status read_name(gmsh_model *model) {
    scanner *in = model->in;
    pwg_index first = 0, tag = 0;
    const char *name = NULL;
    PWG_TRY(scan_count(in, "a dimension", 0, &first));
    const bool has_dim = !token_starts_with(scan_peek(in), "\"");
    if (has_dim)
        PWG_TRY(scan_count(in, "a physical tag", 0, &tag));
    PWG_TRY(gmsh_scan_name(model, &name));
    for (int dim = 0; dim <= 3 && name[0]; dim++)
        if (!has_dim || dim == first)
            PWG_TRY(
                tags_add(&model->named, gmsh_key(dim, has_dim ? tag : first), model->names.count));
    LIST_PUSH(model->names, name);
    return PWG_OK;
}

static pwg_status read_names(gmsh_model *model) {
    pwg_index count = 0;
    PWG_TRY(scan_count(model->in, "the number of names", 4, &count));
    for (pwg_index i = 0; i < count; i++)
        PWG_TRY(read_name(model));
    return PWG_OK;
}

/* A count, and `width` integers for each. */
static pwg_status skip_list(gmsh_model *model, const char *what, int width) {
    pwg_index count = 0;
    PWG_TRY(scan_stored_count(model->in, model->size_type, what, 2, &count));
    return scan_skip(model->in, TYPE_INT32, (int64_t)count * width, "a tag");
}

static pwg_status read_entity(gmsh_model *model, int dim, bool partitioned) {
    scanner *in = model->in;
    pwg_index tag = 0, count = 0, group = 0;
    PWG_TRY(gmsh_scan_tag(in, "an entity tag", &tag));
    if (partitioned) {
        PWG_TRY(scan_skip(in, TYPE_INT32, 2, "the parent of an entity"));
        PWG_TRY(skip_list(model, "the number of partitions", 1));
    }
    PWG_TRY(scan_skip(in, TYPE_DOUBLE, dim == 0 ? 3 : 6, "a coordinate"));
    PWG_TRY(scan_stored_count(in, model->size_type, "the number of physical tags", 2, &count));
    for (pwg_index i = 0; i < count; i++) {
        PWG_TRY(gmsh_scan_tag(in, "a physical tag", &group));
        PWG_TRY(tags_add(&model->entity_groups, gmsh_key(dim, tag), group));
    }
    return dim == 0 ? PWG_OK : skip_list(model, "the number of bounding entities", 1);
}

static pwg_status read_entity_lists(gmsh_model *model, bool partitioned) {
    pwg_index counts[4];
    for (int dim = 0; dim <= 3; dim++)
        PWG_TRY(scan_stored_count(model->in, model->size_type, "the number of entities", 10,
                                  &counts[dim]));
    for (int dim = 0; dim <= 3; dim++)
        for (pwg_index i = 0; i < counts[dim]; i++)
            PWG_TRY(read_entity(model, dim, partitioned));
    tags_sort(&model->entity_groups);
    return PWG_OK;
}

static pwg_status read_entities(gmsh_model *model) {
    return read_entity_lists(model, false);
}

static pwg_status read_partitioned_entities(gmsh_model *model) {
    PWG_TRY(scan_skip(model->in, model->size_type, 1, "the number of partitions"));
    PWG_TRY(skip_list(model, "the number of ghost entities", 2));
    return read_entity_lists(model, true);
}

/* Goes to the end mark, or to the end of the file. The bytes before it may be binary. */
static void skip_section(scanner *in, const char *end_mark) {
    while (in->at < in->end && !token_starts_with((token){in->at, scan_remaining(in)}, end_mark))
        in->at++;
}

static pwg_status read_content(gmsh_model *model, token section, const char *end_mark) {
    static const struct {
        const char *name;
        pwg_status (*read)(gmsh_model *model);
    } SECTIONS[] = {
        {"MeshFormat", read_format},     {"PhysicalNames", read_names},
        {"Entities", read_entities},     {"PartitionedEntities", read_partitioned_entities},
        {"Nodes", gmsh_read_nodes},      {"ParametricNodes", gmsh_read_parametric_nodes},
        {"Elements", gmsh_read_elements}};
    for (int i = 0; i < LENGTH(SECTIONS); i++)
        if (token_is(section, SECTIONS[i].name))
            return SECTIONS[i].read(model);
    if (token_is(section, "ElementData"))
        LIST_PUSH(model->data, *model->in);
    skip_section(model->in, end_mark);
    return PWG_OK;
}

static pwg_status read_section(gmsh_model *model) {
    scanner *in = model->in;
    const token word = scan_word(in);
    if (model->version == 0 && !token_is(word, "$MeshFormat") && !token_is(word, "$Comments"))
        return SCAN_EXPECTED(in, "$MeshFormat, as in MSH 2.x and 4.1");
    if (!token_starts_with(word, "$") || token_starts_with(word, "$End"))
        return SCAN_EXPECTED(in, "a section such as $Nodes");
    char end_mark[64];
    snprintf(end_mark, sizeof end_mark, "$End%s", token_format(token_after(word, 1)).text);
    scan_line(in);
    PWG_TRY(read_content(model, token_after(word, 1), end_mark));
    return scan_keyword(in, end_mark);
}

static pwg_status read_model(gmsh_model *model) {
    while (scan_peek(model->in).length > 0)
        PWG_TRY(read_section(model));
    scan_word(model->in);
    return model->has_elements ? gmsh_fill_draft(model) : SCAN_EXPECTED(model->in, "$Elements");
}

pwg_status gmsh_read(mesh_reader *reader) {
    gmsh_model model = {.reader = reader, .in = &reader->in};
    reader->in.comments = false;
    const pwg_status status = read_model(&model);
    free(model.nodes.at);
    free(model.elements.at);
    free(model.entity_groups.at);
    free(model.members.at);
    free(model.named.at);
    free(model.names.at);
    free(model.dims.at);
    jagged_free(&model.corners);
    free(model.data.at);
    return status;
}
