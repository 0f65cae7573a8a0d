#include "mesh/solids.h"

/* Each face is the digits of its corners. */
static const struct {
    int corner_count;
    const char *faces[7];
} SOLIDS[] = {
    [SOLID_TETRAHEDRON] = {4, {"021", "013", "123", "203"}},
    [SOLID_PYRAMID] = {5, {"0321", "014", "124", "234", "304"}},
    [SOLID_WEDGE] = {6, {"021", "345", "0143", "1254", "2035"}},
    [SOLID_HEXAHEDRON] = {8, {"0321", "4567", "0154", "1265", "2376", "3047"}},
};

int solid_corner_count(solid_kind kind) {
    return SOLIDS[kind].corner_count;
}

pwg_status draft_add_solid(mesh_draft *draft, solid_kind kind, const pwg_index *corners) {
    for (const char *const *face = SOLIDS[kind].faces; *face; face++) {
        for (const char *digit = *face; *digit; digit++)
            LIST_PUSH(draft->loops.items, corners[*digit - '0']);
        PWG_TRY(jagged_end_row(&draft->loops));
    }
    return draft_end_cell(draft);
}
