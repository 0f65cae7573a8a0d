/* Replays the inputs with which fuzzing found a fault. A file's name starts with its target, and
 * ends in .good if it must be accepted; the others must be refused. */
#include "../fuzz/targets.h"
#include "check.h"

#include <glob.h>

static void replay(const char *path) {
    input_file file = {0};
    const char *name = strrchr(path, '/') + 1;
    const fuzz_target *target = find_target(name);
    CHECK_THAT(target, "%s names no target", name);
    CHECK_OK(input_read(path, &file));
    puts(name);
    const pwg_status status = target->run(file.bytes, file.size);
    CHECK_THAT((status == PWG_OK) == (strstr(name, ".good") != NULL) ||
                   status == PWG_ERR_UNSUPPORTED,
               "%s: status %d: %s", name, status, pwg_error_message());
    free(file.bytes);
}

int main(void) {
    char pattern[PATH_MAX];
    glob_t found;
    snprintf(pattern, sizeof pattern, "%s/tests/fuzz/regressions/*", getenv("POLYWG_ROOT"));
    CHECK(glob(pattern, 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        replay(found.gl_pathv[i]);
    globfree(&found);
    return EXIT_SUCCESS;
}
