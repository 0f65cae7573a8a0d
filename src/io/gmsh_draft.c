/* From Gmsh's elements to cells, and from its groups and views to names and fields. */
#include "io/gmsh.h"

#include <stdio.h>

/* Views hold scalars, vectors or tensors. */
enum { MAX_COMPONENTS = 9 };

/* A hash table of elements by their set of corners, with open addressing. */
typedef struct element_table {
    pwg_index *slots; /* element + 1, or 0 */
    size_t size;
} element_table;

static bool holds_all(index_span a, index_span b) {
    for (pwg_index i = 0; i < b.count; i++)
        if (index_find(a, b.at[i]) < 0)
            return false;
    return true;
}

/* The first element with the same corners: MSH 2 repeats one for each group that it is in. */
static pwg_index first_alike(element_table *table, const jagged *corners, pwg_index element) {
    const index_span own = jagged_row(corners, element);
    uint64_t hash = 0;
    for (pwg_index i = 0; i < own.count; i++) {
        const uint64_t mixed = ((uint64_t)own.at[i] + 1) * 0x9E3779B97F4A7C15U;
        hash += mixed ^ mixed >> 29;
    }
    size_t at = hash % table->size;
    for (; table->slots[at]; at = (at + 1) % table->size) {
        const index_span held = jagged_row(corners, table->slots[at] - 1);
        if (holds_all(own, held) && holds_all(held, own))
            return table->slots[at] - 1;
    }
    table->slots[at] = element + 1;
    return element;
}

static pwg_status add_cells(const gmsh_model *model, pwg_index *cell_of) {
    mesh_reader *reader = model->reader;
    element_table table = {.size = model->version == 2 ? 2 * (size_t)model->dims.count : 0};
    ARENA_NEW(&reader->scratch, table.slots, table.size);
    for (pwg_index e = 0; e < model->dims.count; e++) {
        cell_of[e] = NO_CELL;
        if (model->dims.at[e] != reader->draft.dim)
            continue;
        const pwg_index first = table.size ? first_alike(&table, &model->corners, e) : e;
        cell_of[e] = first < e ? cell_of[first] : reader->draft.cell_ends.count;
        if (first == e)
            PWG_TRY(reader_add_cell(reader, jagged_row(&model->corners, e)));
    }
    return PWG_OK;
}

/* A group without a name goes by its number. */
static pwg_status open_group(const gmsh_model *model, int64_t key, group_list *groups,
                             mesh_group **group) {
    const tagged *named = tags_find(&model->named, key);
    char number[16];
    snprintf(number, sizeof number, "%d", (int)(key & INT32_MAX));
    return groups_open(groups, named ? model->names.at[named->index] : number, group);
}

static pwg_status add_group(const gmsh_model *model, const tagged *first,
                            const pwg_index *cell_of) {
    mesh_draft *draft = &model->reader->draft;
    const bool is_region = cell_of[first->index] != NO_CELL;
    mesh_group *group = NULL;
    PWG_TRY(
        open_group(model, first->tag, is_region ? &draft->regions : &draft->boundaries, &group));
    for (const tagged *member = first; member; member = tags_next(&model->members, member)) {
        LIST_PUSH(group->members,
                  is_region ? cell_of[member->index] : jagged_count(&draft->marked_faces));
        if (!is_region)
            PWG_TRY(
                jagged_add_row(&draft->marked_faces, jagged_row(&model->corners, member->index)));
    }
    return PWG_OK;
}

static pwg_status add_groups(gmsh_model *model, const pwg_index *cell_of) {
    tags_sort(&model->named);
    tags_sort(&model->members);
    for (pwg_index i = 0; i < model->members.count; i++) {
        const tagged *member = &model->members.at[i];
        const bool is_first = i == 0 || member[-1].tag != member->tag;
        if (is_first && model->dims.at[member->index] >= model->reader->draft.dim - 1)
            PWG_TRY(add_group(model, member, cell_of));
    }
    return PWG_OK;
}

typedef struct data_header {
    const char *name;
    pwg_index components, count;
} data_header;

/* Lists of strings, reals and integers, which are text even in a binary file. */
static pwg_status read_data_header(gmsh_model *model, data_header *header) {
    scanner *in = model->in;
    const bool binary = in->binary;
    const char *other = NULL;
    pwg_index count = 0;
    in->binary = false;
    PWG_TRY(scan_count(in, "the number of strings", 2, &count));
    for (pwg_index i = 0; i < count; i++)
        PWG_TRY(gmsh_scan_name(model, i == 0 ? &header->name : &other));
    PWG_TRY(scan_count(in, "the number of reals", 2, &count));
    PWG_TRY(scan_skip(in, TYPE_DOUBLE, count, "a time"));
    PWG_TRY(scan_count(in, "the number of integers", 2, &count));
    PWG_TRY(scan_skip(in, TYPE_INT32, 1, "a time step"));
    PWG_TRY(scan_index(in, (numbering){"a number of components", 1, MAX_COMPONENTS},
                       &header->components));
    header->components++;
    PWG_TRY(scan_count(in, "the number of values", 4, &header->count));
    PWG_TRY(scan_skip(in, TYPE_INT32, count - 3, "a partition"));
    scan_line(in);
    in->binary = binary;
    return PWG_OK;
}

/* A later time step overwrites an earlier one. */
static pwg_status add_field(gmsh_model *model, const pwg_index *cell_of) {
    scanner *in = model->in;
    data_header header = {.name = ""};
    double *values = NULL, unused[MAX_COMPONENTS];
    PWG_TRY(read_data_header(model, &header));
    for (pwg_index i = 0; i < header.count; i++) {
        int64_t tag = 0;
        PWG_TRY(scan_stored_integer(in, TYPE_INT32, "an element tag", &tag));
        const tagged *element = tags_find(&model->elements, tag);
        const pwg_size cell = element ? cell_of[element->index] : NO_CELL;
        if (cell != NO_CELL && !values)
            PWG_TRY(reader_open_field(model->reader, header.name, header.components, &values));
        double *tuple = cell == NO_CELL ? unused : values + cell * header.components;
        for (pwg_index j = 0; j < header.components; j++)
            PWG_TRY(scan_stored_real(in, TYPE_DOUBLE, "a value", &tuple[j]));
    }
    return scan_keyword(in, "$EndElementData");
}

pwg_status gmsh_fill_draft(gmsh_model *model) {
    mesh_draft *draft = &model->reader->draft;
    for (pwg_index e = 0; e < model->dims.count; e++)
        draft->dim = MAX(draft->dim, model->dims.at[e]);
    PWG_CHECK(draft->dim >= 2, PWG_ERR_MESH,
              "the file has no surface cells and no volume cells. Once a model has physical "
              "groups, Gmsh saves only their elements: add a Physical Surface or Physical Volume");
    pwg_index *cell_of = NULL;
    ARENA_NEW(&model->reader->scratch, cell_of, model->dims.count);
    PWG_TRY(add_cells(model, cell_of));
    PWG_TRY(add_groups(model, cell_of));
    if (model->data.count > 0)
        tags_sort(&model->elements);
    for (pwg_index i = 0; i < model->data.count; i++) {
        *model->in = model->data.at[i];
        PWG_TRY(add_field(model, cell_of));
    }
    return PWG_OK;
}
