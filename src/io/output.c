#include "io/output.h"
#include "base/c_locale.h"
#include "base/memory.h"
#include "base/progress.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static pwg_status cannot_write(const char *path) {
    return PWG_FAIL(PWG_ERR_FILE, "cannot write '%s': %s", path, strerror(errno));
}

static pwg_status write_in_c_locale(FILE *file, output_writer write, const void *context) {
    locale_t hosts = (locale_t)0;
    progress_stage("writing");
    PWG_TRY(progress_report(0));
    PWG_TRY(c_locale_enter(&hosts));
    const pwg_status status = write(file, context);
    c_locale_leave(hosts);
    return status;
}

static pwg_status fill_and_close(FILE *file, const char *path, output_writer write,
                                 const void *context) {
    if (!file)
        return cannot_write(path);
    pwg_status status = write_in_c_locale(file, write, context);
    if (status == PWG_OK && (fflush(file) != 0 || ferror(file)))
        status = cannot_write(path);
    if (fclose(file) != 0 && status == PWG_OK)
        status = cannot_write(path);
    return status;
}

/* Opens a new file beside the target. Its name is short, as the target's may be at the limit. */
static FILE *open_temporary(const char *target, char *name, size_t size) {
    const char *slash = strrchr(target, '/');
    const int folder_length = slash ? (int)(slash - target) + 1 : 0;
    for (int attempt = 0;; attempt++) {
        snprintf(name, size, "%.*s.polywg-%ld-%d", folder_length, target, (long)getpid(), attempt);
        FILE *file = fopen(name, "wbx");
        if (file || errno != EEXIST)
            return file;
    }
}

pwg_status output_write(const char *path, output_writer write, const void *context) {
    struct stat earlier;
    const bool exists = stat(path, &earlier) == 0;
    /* A pipe, a device or a link to nothing yet must not be replaced. */
    if (exists ? !S_ISREG(earlier.st_mode) : lstat(path, &earlier) == 0)
        return fill_and_close(fopen(path, "wb"), path, write, context);
    if (exists && access(path, W_OK) != 0)
        return cannot_write(path);

    char resolved[PATH_MAX], temporary[PATH_MAX + 64];
    const char *target = exists && realpath(path, resolved) ? resolved : path;
    FILE *file = open_temporary(target, temporary, sizeof temporary);
    if (!file)
        return cannot_write(path);
    if (exists)
        fchmod(fileno(file), earlier.st_mode & 0777);
    pwg_status status = fill_and_close(file, path, write, context);
    if (status == PWG_OK && rename(temporary, target) != 0)
        status = cannot_write(path);
    if (status != PWG_OK)
        unlink(temporary);
    return status;
}

int path_has_extension(const char *path, const char *extension) {
    const size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}
