/* GEOS is loaded on first use: linking it, with the C++ runtime, would slow every start-up. */
#include "meshing/overlay.h"

#ifdef POLYWG_GEOS_LIBRARY

#include "base/memory_limit.h"

#define GEOS_USE_ONLY_R_API
#include <dlfcn.h>
#include <geos_c.h>
#include <stdio.h>
#include <string.h>

/* clang-format off */
#define GEOS_FUNCTIONS(X)                                                                          \
    X(_init) X(_finish) X(Context_setErrorMessageHandler)                                          \
    X(CoordSeq_copyFromBuffer) X(CoordSeq_copyToBuffer) X(CoordSeq_getSize)                        \
    X(Geom_createLinearRing) X(Geom_createPolygon) X(Geom_createCollection) X(Geom_destroy)        \
    X(Union) X(Difference) X(Intersection)                                                         \
    X(GeomTypeId) X(isEmpty) X(GetNumGeometries) X(GetGeometryN)                                   \
    X(GetExteriorRing) X(GetNumInteriorRings) X(GetInteriorRingN) X(Geom_getCoordSeq)
/* clang-format on */

typedef struct geos_library {
#define DECLARE(name) __typeof__(GEOS##name##_r) *GEOS##name;
    GEOS_FUNCTIONS(DECLARE)
    GEOSContextHandle_t context;
    char message[256];
    arena scratch;
} geos_library;

#define CALL(geos, name, ...) (geos)->name((geos)->context, __VA_ARGS__)

/* Geometries that are ours to destroy, until GEOS takes them as the parts of a larger one. */
typedef struct geometry_stack {
    GEOSGeometry **at;
    unsigned count;
} geometry_stack;

static void keep_message(const char *message, void *context) {
    geos_library *geos = context;
    snprintf(geos->message, sizeof geos->message, "%s", message);
}

static pwg_status check(const geos_library *geos, bool succeeded) {
    PWG_CHECK(succeeded, strstr(geos->message, "bad_alloc") ? PWG_ERR_MEMORY : PWG_ERR_ARGUMENT,
              "GEOS failed: %s", geos->message);
    return PWG_OK;
}

static pwg_status find_function(void *library, const char *name, void *function) {
    const void *address = dlsym(library, name);
    PWG_CHECK(address, PWG_ERR_UNSUPPORTED, "%s lacks %s: GEOS 3.10 or later is needed",
              POLYWG_GEOS_LIBRARY, name);
    memcpy(function, &address, sizeof address);
    return PWG_OK;
}

static pwg_status start(void *library, geos_library *geos) {
#define FIND(name) PWG_TRY(find_function(library, "GEOS" #name "_r", &geos->GEOS##name));
    GEOS_FUNCTIONS(FIND)
    geos->context = geos->GEOS_init();
    PWG_CHECK(geos->context, PWG_ERR_MEMORY, "out of memory: GEOS cannot start");
    CALL(geos, GEOSContext_setErrorMessageHandler, keep_message, geos);
    return PWG_OK;
}

static pwg_status push(const geos_library *geos, GEOSGeometry *geometry, geometry_stack *stack) {
    PWG_TRY(check(geos, geometry != NULL));
    stack->at[stack->count++] = geometry;
    return PWG_OK;
}

static pwg_status push_ring(geos_library *geos, const pwg_domain *domain, domain_ring ring,
                            geometry_stack *stack) {
    double(*xy)[2] = NULL;
    ARENA_NEW(&geos->scratch, xy, ring.count + 1);
    for (pwg_index i = 0; i <= ring.count; i++)
        memcpy(xy[i], domain->segments.at[ring.first + i % ring.count].from.at, sizeof *xy);
    GEOSCoordSequence *sequence =
        CALL(geos, GEOSCoordSeq_copyFromBuffer, *xy, (unsigned)ring.count + 1, false, false);
    PWG_TRY(check(geos, sequence != NULL));
    return push(geos, CALL(geos, GEOSGeom_createLinearRing, sequence), stack);
}

/* Pushes the piece that starts at ring *next, and moves that on. */
static pwg_status push_piece(geos_library *geos, const pwg_domain *domain, pwg_index *next,
                             geometry_stack *stack) {
    const unsigned below = stack->count;
    do
        PWG_TRY(push_ring(geos, domain, domain->rings.at[(*next)++], stack));
    while (*next < domain->rings.count && domain->rings.at[*next].is_hole);
    const unsigned holes = stack->count - below - 1;
    GEOSGeometry **rings = stack->at + below;
    stack->count = below;
    return push(geos, CALL(geos, GEOSGeom_createPolygon, rings[0], rings + 1, holes), stack);
}

static pwg_status push_domain(geos_library *geos, const pwg_domain *domain, geometry_stack *stack) {
    const unsigned below = stack->count;
    for (pwg_index ring = 0; ring < domain->rings.count;)
        PWG_TRY(push_piece(geos, domain, &ring, stack));
    const unsigned count = stack->count - below;
    GEOSGeometry **pieces = stack->at + below;
    stack->count = below;
    return push(geos, CALL(geos, GEOSGeom_createCollection, GEOS_MULTIPOLYGON, pieces, count),
                stack);
}

static pwg_status read_ring(geos_library *geos, const GEOSGeometry *ring, bool is_hole,
                            pwg_domain *result) {
    const GEOSCoordSequence *sequence = ring ? CALL(geos, GEOSGeom_getCoordSeq, ring) : NULL;
    unsigned size = 0;
    vec3 *points = NULL;
    PWG_TRY(check(geos, sequence && CALL(geos, GEOSCoordSeq_getSize, sequence, &size)));
    ARENA_NEW(&geos->scratch, points, size);
    PWG_TRY(check(geos, CALL(geos, GEOSCoordSeq_copyToBuffer, sequence, points->at, true, false)));
    for (unsigned i = 0; i < size; i++)
        points[i].at[2] = 0;
    return domain_add_ring(result, points, (pwg_index)size - 1, is_hole);
}

/* Where two domains only touch, their intersection holds lines and points, which are left out. */
static pwg_status read_piece(geos_library *geos, const GEOSGeometry *piece, pwg_domain *result) {
    PWG_TRY(check(geos, piece != NULL));
    if (CALL(geos, GEOSGeomTypeId, piece) != GEOS_POLYGON || CALL(geos, GEOSisEmpty, piece))
        return PWG_OK;
    PWG_TRY(read_ring(geos, CALL(geos, GEOSGetExteriorRing, piece), false, result));
    for (int i = 0; i < CALL(geos, GEOSGetNumInteriorRings, piece); i++)
        PWG_TRY(read_ring(geos, CALL(geos, GEOSGetInteriorRingN, piece, i), true, result));
    return PWG_OK;
}

static pwg_status operate(geos_library *geos, const pwg_domain *a, const pwg_domain *b,
                          overlay_kind kind, geometry_stack *stack) {
    __typeof__(GEOSUnion_r) *const operations[] = {[OVERLAY_UNION] = geos->GEOSUnion,
                                                   [OVERLAY_DIFFERENCE] = geos->GEOSDifference,
                                                   [OVERLAY_INTERSECTION] = geos->GEOSIntersection};
    ARENA_NEW(&geos->scratch, stack->at, a->rings.count + b->rings.count + 1);
    PWG_TRY(push_domain(geos, a, stack));
    PWG_TRY(push_domain(geos, b, stack));
    return push(geos, operations[kind](geos->context, stack->at[0], stack->at[1]), stack);
}

static pwg_status read_pieces(geos_library *geos, const GEOSGeometry *whole, pwg_domain *result) {
    for (int i = 0; i < CALL(geos, GEOSGetNumGeometries, whole); i++)
        PWG_TRY(read_piece(geos, CALL(geos, GEOSGetGeometryN, whole, i), result));
    return PWG_OK;
}

pwg_status overlay_rings(const pwg_domain *a, const pwg_domain *b, overlay_kind kind,
                         pwg_domain *result) {
    /* GEOS reports a failed allocation, except while it loads and starts: then it aborts. */
    PWG_TRY(memory_probe(16e6, "GEOS"));
    void *library = dlopen(POLYWG_GEOS_LIBRARY, RTLD_LAZY | RTLD_NODELETE);
    PWG_CHECK(library, PWG_ERR_UNSUPPORTED, "combining domains needs GEOS (libgeos-dev): %s",
              dlerror());
    geos_library geos = {0};
    geometry_stack stack = {0};
    pwg_status status = start(library, &geos);
    if (status == PWG_OK)
        status = operate(&geos, a, b, kind, &stack);
    if (status == PWG_OK)
        status = read_pieces(&geos, stack.at[stack.count - 1], result);
    while (stack.count > 0)
        CALL(&geos, GEOSGeom_destroy, stack.at[--stack.count]);
    if (geos.context)
        geos.GEOS_finish(geos.context);
    arena_free(&geos.scratch);
    dlclose(library);
    return status;
}

#else

pwg_status overlay_rings(const pwg_domain *a, const pwg_domain *b, overlay_kind kind,
                         pwg_domain *result) {
    (void)a, (void)b, (void)kind, (void)result;
    return PWG_FAIL(PWG_ERR_UNSUPPORTED,
                    "combining domains needs GEOS: install libgeos-dev and build again");
}

#endif
