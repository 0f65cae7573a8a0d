/* What Lua cannot see of the readers: each boundary's faces, the rounding of numbers, and that no
 * damage to a file does worse than fail. */
#include "check.h"
#include "io/input.h"
#include "io/token.h"
#include "mesh/mesh.h"
#include "polywg/mesh_io.h"

#include <glob.h>
#include <limits.h>
#include <string.h>

typedef struct path_text {
    char text[PATH_MAX];
} path_text;

static path_text fixture_path(const char *name) {
    const char *root = getenv("POLYWG_ROOT");
    path_text path;
    snprintf(path.text, sizeof path.text, "%s/tests/fixtures/%s", root ? root : ".", name);
    return path;
}

static void check_walls(const pwg_mesh *mesh, const char *name, pwg_index count, double sum_of_x) {
    const mesh_group *group = NULL;
    CHECK_OK(groups_find(&mesh->boundaries, "boundary", name, &group));
    CHECK(group->members.count == count);
    for (pwg_index i = 0; i < count; i++) {
        const patch face = mesh_face_patch(mesh, group->members.at[i]);
        sum_of_x -= patch_centroid(&face).at[0];
    }
    CHECK_NEAR(sum_of_x, 0, 1e-15);
}

static void test_overlapping_boundaries(void) {
    static const char *const NAMES[] = {"plate_22.msh",        "plate_41.msh",
                                        "plate_22_binary.msh", "plate_41_binary.msh",
                                        "stored_1_plate.vtk",  "stored_1_plate.vtu"};
    for (int i = 0; i < LENGTH(NAMES); i++) {
        pwg_mesh *mesh = NULL;
        CHECK_OK(pwg_mesh_read(fixture_path(NAMES[i]).text, 0, &mesh));
        check_walls(mesh, "left wall", 1, 0);
        check_walls(mesh, "outer", 2, 1.25);
        check_walls(mesh, "9", 1, 1.25);
        pwg_mesh_release(mesh);
    }
}

static void test_flags(void) {
    const path_text path = fixture_path("two_pieces.vtu");
    pwg_mesh *apart = NULL, *glued = NULL;
    CHECK(pwg_mesh_read(path.text, 1U << 20, &apart) == PWG_ERR_ARGUMENT);
    CHECK_OK(pwg_mesh_read(path.text, 0, &apart));
    CHECK_OK(pwg_mesh_read(path.text, PWG_READ_GLUE, &glued));
    const char *warning = pwg_mesh_warning(apart);
    CHECK(warning && strstr(warning, "2 pieces") && strstr(warning, "coincident points"));
    CHECK(!pwg_mesh_warning(glued));
    pwg_mesh_release(apart);
    pwg_mesh_release(glued);
}

static void check_reads_as(const char *text, double expected) {
    double value = NAN;
    CHECK_THAT(token_to_real(token_of(text), &value) && value == expected, "%s is read as %.17g",
               text, value);
}

static void test_numbers(void) {
    static const char *const NO_NUMBERS[] = {"",    ".",   "-",     "e5",  "1e",    "1e+",
                                             "1,5", "1..", "0x1p3", "1-2", "1x100", "12-345"};
    uint64_t seed = 1;
    char text[1000];
    for (int i = 0; i < 100000; i++) {
        const double x = next_random(&seed) * pow(10, (i % 4 ? 9 : 308) * next_random(&seed));
        snprintf(text, sizeof text, i % 3 ? "%.*g" : "%.*f", i % 25, x);
        check_reads_as(text, strtod(text, NULL));
    }
    /* Halfway between two doubles, but for its last digit. */
    snprintf(text, sizeof text, "9007199254740993.%0900d", 1);
    check_reads_as(text, 9007199254740994.0);
    check_reads_as("0.25D+01", 2.5);
    check_reads_as("0e400", 0);
    check_reads_as("1e-10001", 0);
    check_reads_as("1e10001", INFINITY);
    check_reads_as("-0.5-100", -0.5e-100);
    double value = 0;
    for (int i = 0; i < LENGTH(NO_NUMBERS); i++)
        CHECK_THAT(!token_to_real(token_of(NO_NUMBERS[i]), &value), "%s", NO_NUMBERS[i]);
}

static void write_file(const char *path, const input_file *content) {
    FILE *file = fopen(path, "wb");
    CHECK(file && fwrite(content->bytes, 1, content->size, file) == content->size);
    CHECK(fclose(file) == 0);
}

static size_t random_below(uint64_t *seed, size_t bound) {
    return (size_t)((next_random(seed) + 1) / 2 * (double)bound);
}

/* Changes a byte to any other, to a digit, or to one from elsewhere in the file. */
static void damage(input_file *file, uint64_t *seed) {
    const char choices[] = {(char)random_below(seed, 256), (char)('0' + random_below(seed, 10)),
                            file->bytes[random_below(seed, file->size)]};
    const size_t at = random_below(seed, file->size);
    file->bytes[at] = choices[random_below(seed, 3)];
}

static void read_damaged(const char *path, long rounds, uint64_t *seed) {
    const char *name = strrchr(path, '/') + 1;
    for (long round = 0; round <= rounds; round++) {
        input_file file = {0};
        pwg_mesh *mesh = NULL;
        CHECK_OK(input_read(path, &file));
        /* The last round leaves a whole file, as the partner of a .node or .ele file. */
        for (long i = 0; round < rounds && i <= round % 3; i++)
            damage(&file, seed);
        write_file(name, &file);
        const pwg_status status = pwg_mesh_read(name, 0, &mesh);
        CHECK_THAT((status == PWG_OK) == (mesh != NULL) && status != PWG_ERR_MEMORY, "%s",
                   pwg_error_message());
        pwg_mesh_release(mesh);
        free(file.bytes);
    }
}

static void test_damaged_files(long rounds) {
    uint64_t seed = 2;
    glob_t found;
    CHECK(glob(fixture_path("[a-z]*.*").text, 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        read_damaged(found.gl_pathv[i], rounds, &seed);
    globfree(&found);
}

/* An argument sets how often each file is damaged, for a longer run under a sanitizer. */
int main(int argc, char **argv) {
    test_numbers();
    test_damaged_files(argc > 1 ? strtol(argv[1], NULL, 10) : 200);
    test_overlapping_boundaries();
    test_flags();
    return 0;
}
