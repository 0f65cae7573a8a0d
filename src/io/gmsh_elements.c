/* Gmsh's nodes and elements. MSH 2 lists them one by one, and MSH 4 in a block for each entity. */
#include "io/gmsh.h"

typedef struct element_type {
    int dim, corners, nodes;
} element_type;

/* Each shape's types up to order 5, as {number, nodes}. The first has only the corners, and the
 * others list them first. */
static const struct {
    int dim, types[10][2];
} SHAPES[] = {
    {0, {{15, 1}}},
    {1, {{1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}}},
    {2, {{2, 3}, {9, 6}, {20, 9}, {21, 10}, {22, 12}, {23, 15}, {24, 15}, {25, 21}}},
    {2, {{3, 4}, {10, 9}, {16, 8}, {36, 16}, {37, 25}, {38, 36}, {39, 12}, {40, 16}, {41, 20}}},
    {3, {{4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}, {32, 22}, {33, 28}, {137, 16}}},
    {3,
     {{5, 8}, {12, 27}, {17, 20}, {92, 64}, {93, 125}, {94, 216}, {99, 32}, {100, 44}, {101, 56}}},
    {3,
     {{6, 6}, {13, 18}, {18, 15}, {90, 40}, {91, 75}, {106, 126}, {111, 24}, {112, 33}, {113, 42}}},
    {3,
     {{7, 5},
      {14, 14},
      {19, 13},
      {118, 30},
      {119, 55},
      {120, 91},
      {125, 21},
      {126, 29},
      {127, 37}}},
};

static pwg_status read_type(scanner *in, element_type *type) {
    int64_t number = 0;
    PWG_TRY(scan_stored_integer(in, TYPE_INT32, "an element type", &number));
    for (int s = 0; s < LENGTH(SHAPES); s++)
        for (int t = 0; SHAPES[s].types[t][0]; t++)
            if (SHAPES[s].types[t][0] == number) {
                *type = (element_type){SHAPES[s].dim, SHAPES[s].types[0][1], SHAPES[s].types[t][1]};
                return PWG_OK;
            }
    return SCAN_FAIL(in, "expected the type of an element of order 1 to 5, found %lld",
                     (long long)number);
}

/* MSH 2 writes a section's count as text even in a binary file. */
static pwg_status read_text_count(scanner *in, const char *what, pwg_index *count) {
    PWG_TRY(scan_count(in, what, 8, count));
    if (in->binary)
        scan_line(in);
    return PWG_OK;
}

/* The header of an MSH 4 section, and then its blocks. */
static pwg_status read_blocks(gmsh_model *model, const char *what,
                              pwg_status (*read_block)(gmsh_model *), const tag_map *read) {
    scanner *in = model->in;
    const pwg_index before = read->count;
    pwg_index blocks = 0, total = 0;
    PWG_TRY(scan_stored_count(in, model->size_type, "the number of blocks", 8, &blocks));
    PWG_TRY(scan_stored_count(in, model->size_type, what, 4, &total));
    const scanner header = *in;
    PWG_TRY(scan_skip(in, model->size_type, 2, "the least and greatest tags"));
    for (pwg_index b = 0; b < blocks; b++)
        PWG_TRY(read_block(model));
    SCAN_CHECK(&header, read->count - before == total,
               "expected %s to be %d as in the blocks, found %d", what, read->count - before,
               total);
    return PWG_OK;
}

static pwg_status read_node_tag(gmsh_model *model) {
    int64_t tag = 0;
    PWG_TRY(scan_stored_integer(model->in, model->size_type, "a node tag", &tag));
    return tags_add(&model->nodes, tag, model->nodes.count);
}

static pwg_status read_node_list(gmsh_model *model, bool parametric) {
    pwg_index count = 0;
    PWG_TRY(read_text_count(model->in, "the number of nodes", &count));
    for (pwg_index i = 0; i < count; i++) {
        int dim = 0;
        PWG_TRY(read_node_tag(model));
        PWG_TRY(reader_add_point(model->reader, 3));
        if (parametric) {
            PWG_TRY(gmsh_scan_dim(model->in, &dim));
            PWG_TRY(scan_skip(model->in, TYPE_INT32, 1, "an entity tag"));
            PWG_TRY(scan_skip(model->in, TYPE_DOUBLE, dim < 3 ? dim : 0, "a parameter"));
        }
    }
    return PWG_OK;
}

static pwg_status read_node_block(gmsh_model *model) {
    scanner *in = model->in;
    int dim = 0;
    int64_t parametric = 0;
    pwg_index count = 0;
    PWG_TRY(gmsh_scan_dim(in, &dim));
    PWG_TRY(scan_skip(in, TYPE_INT32, 1, "an entity tag"));
    PWG_TRY(scan_stored_integer(in, TYPE_INT32, "whether nodes are parametric", &parametric));
    PWG_TRY(scan_stored_count(in, model->size_type, "the number of nodes", 8, &count));
    for (pwg_index i = 0; i < count; i++)
        PWG_TRY(read_node_tag(model));
    for (pwg_index i = 0; i < count; i++) {
        PWG_TRY(reader_add_point(model->reader, 3));
        PWG_TRY(scan_skip(in, TYPE_DOUBLE, parametric ? dim : 0, "a parameter"));
    }
    return PWG_OK;
}

pwg_status gmsh_read_nodes(gmsh_model *model) {
    return model->version == 2
               ? read_node_list(model, false)
               : read_blocks(model, "the number of nodes", read_node_block, &model->nodes);
}

pwg_status gmsh_read_parametric_nodes(gmsh_model *model) {
    return read_node_list(model, true);
}

static pwg_status read_element_tag(gmsh_model *model) {
    int64_t tag = 0;
    PWG_TRY(scan_stored_integer(model->in, model->size_type, "an element tag", &tag));
    return tags_add(&model->elements, tag, model->dims.count);
}

/* Ends the element, and keeps its corners. */
static pwg_status read_element_nodes(gmsh_model *model, element_type type) {
    for (int i = 0; i < type.nodes; i++) {
        int64_t tag = 0;
        PWG_TRY(scan_stored_integer(model->in, model->size_type, "a node tag", &tag));
        const tagged *node = tags_find(&model->nodes, tag);
        SCAN_CHECK(model->in, node && !tags_next(&model->nodes, node),
                   "expected the tag of one node, found %lld, which $Nodes %s", (long long)tag,
                   node ? "gives twice" : "lacks");
        if (i < type.corners)
            LIST_PUSH(model->corners.items, node->index);
    }
    LIST_PUSH(model->dims, type.dim);
    return jagged_end_row(&model->corners);
}

/* The first of an MSH 2 element's tags is its physical group, or 0. */
static pwg_status read_tags_and_nodes(gmsh_model *model, element_type type, pwg_index tags) {
    pwg_index group = 0;
    if (tags > 0)
        PWG_TRY(gmsh_scan_tag(model->in, "a physical tag", &group));
    PWG_TRY(scan_skip(model->in, TYPE_INT32, tags - 1, "a tag"));
    if (group != 0)
        PWG_TRY(tags_add(&model->members, gmsh_key(type.dim, group), model->dims.count));
    return read_element_nodes(model, type);
}

/* Text gives each element its type; binary gives one to a run of elements. */
static pwg_status read_element_run(gmsh_model *model) {
    scanner *in = model->in;
    element_type type;
    pwg_index count = 1, tags = 0;
    if (!in->binary)
        PWG_TRY(read_element_tag(model));
    PWG_TRY(read_type(in, &type));
    if (in->binary)
        PWG_TRY(scan_stored_count(in, TYPE_INT32, "the number of elements", 8, &count));
    PWG_TRY(scan_stored_count(in, TYPE_INT32, "the number of tags", 2, &tags));
    for (pwg_index i = 0; i < count; i++) {
        if (in->binary)
            PWG_TRY(read_element_tag(model));
        PWG_TRY(read_tags_and_nodes(model, type, tags));
    }
    return PWG_OK;
}

static pwg_status read_element_block(gmsh_model *model) {
    scanner *in = model->in;
    element_type type;
    int dim = 0;
    pwg_index entity = 0, count = 0;
    PWG_TRY(gmsh_scan_dim(in, &dim));
    PWG_TRY(gmsh_scan_tag(in, "an entity tag", &entity));
    PWG_TRY(read_type(in, &type));
    PWG_TRY(scan_stored_count(in, model->size_type, "the number of elements", 4, &count));
    const tagged *first = tags_find(&model->entity_groups, gmsh_key(dim, entity));
    for (pwg_index i = 0; i < count; i++) {
        for (const tagged *group = first; group; group = tags_next(&model->entity_groups, group))
            PWG_TRY(tags_add(&model->members, gmsh_key(type.dim, group->index), model->dims.count));
        PWG_TRY(read_element_tag(model));
        PWG_TRY(read_element_nodes(model, type));
    }
    return PWG_OK;
}

pwg_status gmsh_read_elements(gmsh_model *model) {
    model->has_elements = true;
    tags_sort(&model->nodes);
    if (model->version == 4)
        return read_blocks(model, "the number of elements", read_element_block, &model->elements);
    const pwg_index before = model->dims.count;
    pwg_index count = 0;
    PWG_TRY(read_text_count(model->in, "the number of elements", &count));
    while (model->dims.count - before < count)
        PWG_TRY(read_element_run(model));
    return PWG_OK;
}
