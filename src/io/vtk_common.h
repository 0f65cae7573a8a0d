/* What the readers and the writer of VTK meshes agree on. docs/mesh-files.md gives the layout. */
#ifndef PWG_IO_VTK_COMMON_H
#define PWG_IO_VTK_COMMON_H

enum {
    VTK_POLY_VERTEX = 2,
    VTK_POLY_LINE = 4,
    VTK_TRIANGLE = 5,
    VTK_TRIANGLE_STRIP = 6,
    VTK_POLYGON = 7,
    VTK_PIXEL = 8,
    VTK_TETRAHEDRON = 10,
    VTK_VOXEL = 11,
    VTK_QUADRATIC_POLYGON = 36,
    VTK_POLYHEDRON = 42,
    VTK_LAGRANGE_TRIANGLE = 69,
    VTK_LAGRANGE_TETRAHEDRON = 71
};

/* Files with this version are in users' hands: a change of layout takes a new number. */
enum { STORED_VERSION = 1 };

#define STORED_PREFIX "polywg_"
#define STORED_FORMAT STORED_PREFIX "format"
#define STORED_BOUNDARIES STORED_PREFIX "boundaries"
#define STORED_REGIONS STORED_PREFIX "regions"
#define STORED_REGION_VIEW STORED_PREFIX "region"

#endif
