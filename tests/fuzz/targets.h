/* What must hold for any bytes given as a mesh file or a formula. The fuzzer searches for bytes
 * that break it, and tests/c/test_fuzz_inputs.c replays those that once did. Files go in the
 * working folder. */
#ifndef PWG_TESTS_FUZZ_TARGETS_H
#define PWG_TESTS_FUZZ_TARGETS_H

#include "expression/expression.h"
#include "io/readers.h"
#include "polywg/mesh_io.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#ifdef POLYWG_EXPAT
enum { READS_VTU = 1 };
#else
enum { READS_VTU = 0 };
#endif

/* libFuzzer keeps the input of a run that aborts. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s is false; the latest message is: %s\n", __FILE__, __LINE__, \
                    #condition, pwg_error_message());                                              \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

static inline void save_bytes(const char *path, const char *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static inline void require_round_trip(const pwg_mesh *mesh, const char *path) {
    pwg_mesh *again = NULL;
    if (pwg_mesh_write(mesh, path) != PWG_OK) { /* only a field's long name may stop it */
        REQUIRE(strstr(pwg_error_message(), "beyond the limit of a .vtk file"));
        path = "again.vtu";
        REQUIRE(pwg_mesh_write(mesh, path) == PWG_OK);
        if (!READS_VTU)
            return;
    }
    REQUIRE(pwg_mesh_read(path, 0, &again) == PWG_OK);
    REQUIRE(pwg_mesh_cell_count(again) == pwg_mesh_cell_count(mesh));
    pwg_mesh_release(again);
}

/* A file is refused with a message, or gives a mesh that can be written and read back. The length
 * picks the options, so that the search covers them all. */
static inline pwg_status try_mesh_file(const char *path, size_t size) {
    pwg_mesh *mesh = NULL;
    pwg_error_set(PWG_OK, "");
    const pwg_status status = pwg_mesh_read(path, size % 4 == 3 ? PWG_READ_GLUE : 0, &mesh);
    if (status != PWG_OK) {
        REQUIRE(!mesh && strncmp(pwg_error_message(), "input.", 6) == 0);
        return status;
    }
    REQUIRE(pwg_mesh_cell_count(mesh) > 0);
    REQUIRE(isfinite(pwg_mesh_measure(mesh)) && pwg_mesh_measure(mesh) > 0);
    require_round_trip(mesh, size / 4 % 2 || !READS_VTU ? "again.vtk" : "again.vtu");
    pwg_mesh_release(mesh);
    return status;
}

static inline pwg_status try_mesh(const char *bytes, size_t size) {
    save_bytes("input.mesh", bytes, size);
    return try_mesh_file("input.mesh", size);
}

/* A form feed parts the .node file from the .ele file. */
static inline pwg_status try_pair(const char *bytes, size_t size) {
    const char *mark = memchr(bytes, '\f', size);
    const size_t first = mark ? (size_t)(mark - bytes) : size;
    save_bytes("input.node", bytes, first);
    save_bytes("input.ele", bytes + first, size - first);
    return try_mesh_file(size % 3 ? "input.node" : "input.ele", size);
}

static inline double value_at_a_point(const expression *formula) {
    double point[] = {0.3, -1.7, 2, 0.5}, value = 0;
    arena scratch = {0};
    const dense points = {.at = point, .rows = LENGTH(point), .cols = 1, .stride = 1};
    REQUIRE(expression_evaluate(formula, points, &scratch, &value) == PWG_OK);
    arena_free(&scratch);
    return value;
}

/* Short of a limit, the printed formula has the same value. */
static inline void require_faithful_print(const expression *formula) {
    char *text = NULL;
    expression again = {0};
    const double value = value_at_a_point(formula);
    if (expression_print(formula, &text) == PWG_OK && expression_parse(text, &again) == PWG_OK) {
        const double printed = value_at_a_point(&again);
        REQUIRE(printed == value || (isnan(printed) && isnan(value)));
    } else {
        REQUIRE(strstr(pwg_error_message(), "limit"));
    }
    expression_free(&again);
    free(text);
}

static inline pwg_status try_expression(const char *bytes, size_t size) {
    char *text = calloc(size + 1, 1);
    REQUIRE(text);
    memcpy(text, bytes, size);
    expression formula = {0}, derivative = {0};
    const pwg_status status = expression_parse(text, &formula);
    if (status == PWG_OK) {
        require_faithful_print(&formula);
        if (expression_differentiate(&formula, (int)(size % 3), &derivative) == PWG_OK)
            require_faithful_print(&derivative);
    }
    expression_free(&formula);
    expression_free(&derivative);
    free(text);
    return status;
}

typedef struct fuzz_target {
    const char *name;
    pwg_status (*run)(const char *bytes, size_t size);
    bool (*matches)(scanner in); /* keeps the search to one format */
} fuzz_target;

/* The target whose name begins the text. */
static inline const fuzz_target *find_target(const char *text) {
    static const fuzz_target TARGETS[] = {
        {"gmsh", try_mesh, gmsh_matches},    {"vtk", try_mesh, vtk_legacy_matches},
        {"vtu", try_mesh, vtu_matches},      {"fvca5", try_mesh, fvca5_matches},
        {"fvca6", try_mesh, fvca6_matches},  {"off", try_mesh, off_matches},
        {"obj", try_mesh, obj_matches},      {"node", try_pair, NULL},
        {"expression", try_expression, NULL}};
    for (int i = 0; i < LENGTH(TARGETS); i++)
        if (strncmp(text, TARGETS[i].name, strlen(TARGETS[i].name)) == 0)
            return &TARGETS[i];
    return NULL;
}

#endif
