/* The polyhedra that grids and files give by their corners alone. */
#ifndef PWG_MESH_SOLIDS_H
#define PWG_MESH_SOLIDS_H

#include "mesh/draft.h"

/* The corners run around the base, then come the apex or the corners above those of the base. */
typedef enum solid_kind {
    SOLID_TETRAHEDRON,
    SOLID_PYRAMID,
    SOLID_WEDGE,
    SOLID_HEXAHEDRON
} solid_kind;

int solid_corner_count(solid_kind kind);
pwg_status draft_add_solid(mesh_draft *draft, solid_kind kind, const pwg_index *corners);

#endif
