#include "base/memory_limit.h"

#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { SMALL_REQUEST = 16 << 20, KB = 1024 };

/* The text of a system file, after a newline so that every line follows one. */
typedef struct system_file {
    char text[4096];
} system_file;

/* A missing file is empty. This allocates nothing, as memory may be short. */
static const char *load(system_file *file, const char *folder, const char *name) {
    char path[PATH_MAX];
    const bool fits = snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX;
    const int descriptor = fits ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    ssize_t length = 0;
    if (descriptor >= 0) {
        length = read(descriptor, file->text + 1, sizeof file->text - 2);
        close(descriptor);
    }
    file->text[0] = '\n';
    file->text[length > 0 ? length + 1 : 1] = '\0';
    return file->text;
}

static double number_after(const char *text, const char *key, double otherwise) {
    const char *found = strstr(text, key);
    if (!found)
        return otherwise;
    char *end = NULL;
    const double number = (double)strtoull(found + strlen(key), &end, 10);
    return end > found + strlen(key) ? number : otherwise;
}

static void tighten(memory_room *room, double bytes, const char *limit) {
    if (bytes < room->bytes)
        *room = (memory_room){bytes, limit};
}

static void ask_machine(const char *root, memory_room *room) {
    system_file file;
    const char *text = load(&file, root, "proc/meminfo");
    const double all = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / KB;
    const double unused = number_after(text, "\nMemAvailable:", all > 0 ? all : INFINITY);
    tighten(room, KB * (unused + number_after(text, "\nSwapFree:", 0)), "the machine's memory");
}

static void ask_process(const char *root, memory_room *room) {
    static const struct {
        int resource;
        const char *used, *name;
    } LIMITS[] = {{RLIMIT_AS, "\nVmSize:", "address space (ulimit -v)"},
                  {RLIMIT_DATA, "\nVmData:", "data (ulimit -d)"}};
    for (size_t i = 0; i < sizeof LIMITS / sizeof *LIMITS; i++) {
        struct rlimit limit;
        system_file file;
        if (getrlimit(LIMITS[i].resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
            continue;
        const double used = number_after(load(&file, root, "proc/self/status"), LIMITS[i].used, 0);
        tighten(room, (double)limit.rlim_cur - KB * used, LIMITS[i].name);
    }
}

/* The names in one version of Linux's control groups. The kernel can drop cached files. */
typedef struct group_layout {
    const char *membership, *mount, *limit, *usage, *cached[2];
} group_layout;

static void ask_group(const group_layout *layout, const char *folder, memory_room *room) {
    system_file file;
    double bytes = number_after(load(&file, folder, layout->limit), "\n", INFINITY);
    if (bytes > 0x1p60) /* either version's way to say that there is none */
        return;
    bytes -= number_after(load(&file, folder, layout->usage), "\n", 0);
    load(&file, folder, "memory.stat");
    for (int i = 0; i < 2; i++)
        bytes += number_after(file.text, layout->cached[i], 0);
    tighten(room, bytes, "the control group's memory");
}

/* Every group above the process's own limits it too. In a container the path may not exist, and the
 * container's group is the mount itself. */
static void ask_groups(const char *root, const group_layout *layout, const char *memberships,
                       memory_room *room) {
    const char *path = strstr(memberships, layout->membership);
    if (!path)
        return;
    path += strlen(layout->membership);
    for (int length = (int)strcspn(path, "\n"); length >= 0; length--)
        if (strchr("/\n", path[length])) {
            char folder[PATH_MAX];
            snprintf(folder, sizeof folder, "%s/%s%.*s", root, layout->mount, length, path);
            ask_group(layout, folder, room);
        }
}

/* The system counts as used what malloc keeps for later. */
static double kept_by_malloc(void) {
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
    return (double)mallinfo2().fordblks;
#else
    return 0;
#endif
}

memory_room memory_room_under(const char *root) {
    static const group_layout VERSIONS[] = {{":memory:",
                                             "sys/fs/cgroup/memory",
                                             "memory.limit_in_bytes",
                                             "memory.usage_in_bytes",
                                             {"\ntotal_active_file ", "\ntotal_inactive_file "}},
                                            {"\n0::",
                                             "sys/fs/cgroup",
                                             "memory.max",
                                             "memory.current",
                                             {"\nactive_file ", "\ninactive_file "}}};
    memory_room room = {0x1p-1 * (double)PTRDIFF_MAX, "the size of an address"};
    system_file file;
    ask_machine(root, &room);
    ask_process(root, &room);
    load(&file, root, "proc/self/cgroup");
    for (int i = 0; i < 2; i++)
        ask_groups(root, &VERSIONS[i], file.text, &room);
    room.bytes = fmax(room.bytes + kept_by_malloc(), 0);
    return room;
}

size_t memory_available(void) {
    return (size_t)memory_room_under("").bytes;
}

bool memory_fits(double bytes) {
    return bytes <= SMALL_REQUEST || bytes <= (double)memory_available();
}

pwg_status memory_require(double bytes, const char *advice, const char *format, ...) {
    if (bytes <= SMALL_REQUEST)
        return PWG_OK;
    const memory_room room = memory_room_under("");
    if (bytes <= room.bytes)
        return PWG_OK;
    char what[STATUS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    return PWG_FAIL(PWG_ERR_MEMORY,
                    "out of memory: %s needs about %.3g GB, and the limit on %s leaves %.3g GB%s%s",
                    what, bytes / 1e9, room.limit, room.bytes / 1e9, advice ? "; try " : "",
                    advice ? advice : "");
}

pwg_status memory_probe(double bytes, const char *library) {
    PWG_TRY(memory_require(bytes, NULL, "%s", library));
    void *volatile block = malloc((size_t)bytes); /* or the compiler would drop the pair */
    const bool granted = block != NULL;
    free(block);
    PWG_CHECK(granted, PWG_ERR_MEMORY, "out of memory: %s needs about %.3g MB", library,
              bytes / 1e6);
    return PWG_OK;
}
