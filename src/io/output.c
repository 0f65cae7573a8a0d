#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE */
#include "io/output.h"
#include "base/c_locale.h"
#include "base/memory.h"
#include "base/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, NEW_FILE_MODE = 0666 };

typedef struct output {
    const char *path; /* as given, for messages */
    output_writer write;
    const void *context;
    char target[PATH_MAX];         /* where its links lead */
    char temporary[PATH_MAX + 64]; /* empty while the new file has no name */
} output;

static pwg_status cannot_write(const output *out) {
    PWG_CHECK(errno != ENOMEM, PWG_ERR_MEMORY, "out of memory: cannot write '%s'", out->path);
    return PWG_FAIL(PWG_ERR_FILE, "cannot write '%s': %s", out->path,
                    strerror(errno ? errno : EIO));
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* A link stays a link, even one that leads to nothing yet. */
static pwg_status find_target(output *out) {
    char next[PATH_MAX];
    int length = snprintf(out->target, PATH_MAX, "%s", out->path);
    for (int links = 0; length < PATH_MAX && links < MAX_LINKS; links++) {
        const int size = (int)readlink(out->target, next, sizeof next);
        if (size <= 0)
            return PWG_OK;
        const int kept = next[0] == '/' ? 0 : folder_length(out->target);
        length = kept + snprintf(out->target + kept, (size_t)(PATH_MAX - kept), "%.*s", size, next);
    }
    errno = length < PATH_MAX ? ELOOP : ENAMETOOLONG;
    return cannot_write(out);
}

typedef struct descriptor_path {
    char text[32];
} descriptor_path;

static descriptor_path path_of(int descriptor) {
    descriptor_path path;
    snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", descriptor);
    return path;
}

/* A file beside the target that a kill leaves no trace of, or -1 where the system has none. */
static int open_unnamed(const output *out) {
    char folder[PATH_MAX + 1];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(out->target), out->target);
    const int descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    if (descriptor < 0 || access(path_of(descriptor).text, F_OK) == 0)
        return descriptor;
    close(descriptor);
    return -1;
}

/* Gives a free name to the unnamed file, or to a new one if that is -1; a failure gives -1. The
 * name is short, as the target's may be at the limit. */
static int take_name(output *out, int unnamed) {
    for (int attempt = 0;; attempt++) {
        snprintf(out->temporary, sizeof out->temporary, "%.*s.polywg-%ld-%d",
                 folder_length(out->target), out->target, (long)getpid(), attempt);
        const int result =
            unnamed < 0
                ? open(out->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE)
                : linkat(AT_FDCWD, path_of(unnamed).text, AT_FDCWD, out->temporary,
                         AT_SYMLINK_FOLLOW);
        if (result >= 0)
            return result;
        out->temporary[0] = '\0';
        if (errno != EEXIST)
            return -1;
    }
}

static pwg_status fill(const output *out, FILE *file) {
    locale_t hosts = (locale_t)0;
    progress_stage("writing");
    PWG_TRY(progress_report(0));
    PWG_TRY(c_locale_enter(&hosts));
    errno = 0;
    const pwg_status status = out->write(file, out->context);
    c_locale_leave(hosts);
    PWG_TRY(status);
    return fflush(file) == 0 && !ferror(file) ? PWG_OK : cannot_write(out);
}

static pwg_status close_after(const output *out, FILE *file, pwg_status status) {
    return fclose(file) != 0 && status == PWG_OK ? cannot_write(out) : status;
}

/* It does not wait for the disk, which takes longer than a small solve. A network file system
 * reports a full disk when the file is closed, which comes before the renaming. */
static pwg_status fill_temporary(output *out, FILE *file, const struct stat *earlier) {
    const int descriptor = fileno(file);
    if (earlier)
        fchmod(descriptor, earlier->st_mode & 0777);
    PWG_TRY(fill(out, file));
    return out->temporary[0] || take_name(out, descriptor) >= 0 ? PWG_OK : cannot_write(out);
}

static pwg_status replace(output *out, const struct stat *earlier) {
    PWG_TRY(find_target(out));
    int descriptor = open_unnamed(out);
    if (descriptor < 0)
        descriptor = take_name(out, -1);
    if (descriptor < 0)
        return cannot_write(out);
    FILE *file = fdopen(descriptor, "wb");
    if (!file) {
        const pwg_status status = cannot_write(out);
        close(descriptor);
        return status;
    }
    PWG_TRY(close_after(out, file, fill_temporary(out, file, earlier)));
    return rename(out->temporary, out->target) == 0 ? PWG_OK : cannot_write(out);
}

static pwg_status write_whole(output *out) {
    struct stat earlier;
    const bool exists = stat(out->path, &earlier) == 0;
    if (exists && !S_ISREG(earlier.st_mode)) { /* a pipe or a device must not be replaced */
        FILE *file = fopen(out->path, "wbe");
        return file ? close_after(out, file, fill(out, file)) : cannot_write(out);
    }
    if (exists && access(out->path, W_OK) != 0)
        return cannot_write(out);
    const pwg_status status = replace(out, exists ? &earlier : NULL);
    if (status != PWG_OK && out->temporary[0])
        unlink(out->temporary);
    return status;
}

/* A closed pipe and a limit on file size each send the writing thread a signal that would end the
 * process. Held back, they are errors like any other. */
pwg_status output_write(const char *path, output_writer write, const void *context) {
    output out = {.path = path, .write = write, .context = context};
    sigset_t held, hosts;
    sigemptyset(&held);
    sigaddset(&held, SIGPIPE);
    sigaddset(&held, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &held, &hosts);
    const pwg_status status = write_whole(&out);
    if (status != PWG_OK)
        sigtimedwait(&held, NULL, &(struct timespec){0});
    pthread_sigmask(SIG_SETMASK, &hosts, NULL);
    return status;
}

int path_has_extension(const char *path, const char *extension) {
    const size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}
