/* A Gmsh file: its sections fill a model, from which the draft is made. */
#ifndef PWG_IO_GMSH_H
#define PWG_IO_GMSH_H

#include "io/readers.h"
#include "io/tag_map.h"

/* Entities and physical groups are numbered within each dimension. */
static inline int64_t gmsh_key(int dim, pwg_index tag) {
    return (int64_t)dim << 32 | tag;
}

typedef struct gmsh_model {
    mesh_reader *reader;
    scanner *in;
    int version;           /* 2 or 4 */
    number_type size_type; /* of counts, and of the tags of nodes and elements */
    bool has_elements;

    tag_map nodes;         /* node tag -> vertex */
    tag_map elements;      /* element tag -> element */
    tag_map entity_groups; /* entity key -> each of its physical tags */
    tag_map members;       /* group key -> each of its elements */
    tag_map named;         /* group key -> position in `names` */
    LIST(const char *) names;
    index_list dims; /* of each element */
    jagged corners;
    LIST(scanner) data; /* the $ElementData sections */
} gmsh_model;

/* A tag of an entity or group. Its sign gives an orientation, and is dropped. */
pwg_status gmsh_scan_tag(scanner *in, const char *what, pwg_index *tag);
pwg_status gmsh_scan_dim(scanner *in, int *dim);

/* The rest of the line, without its quotes. */
pwg_status gmsh_scan_name(gmsh_model *model, const char **name);

pwg_status gmsh_read_nodes(gmsh_model *model);
pwg_status gmsh_read_parametric_nodes(gmsh_model *model);
pwg_status gmsh_read_elements(gmsh_model *model);

/* Makes cells of the elements of the highest dimension, with their names and fields. */
pwg_status gmsh_fill_draft(gmsh_model *model);

#endif
