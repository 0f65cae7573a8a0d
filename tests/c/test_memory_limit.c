/* The memory left to the process, on made-up system files and under a real limit. */
#include "base/memory_limit.h"
#include "check.h"

#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

/* What malloc keeps is added to each figure. */
static const double SLACK = 5e6;

static void put(const char *root, const char *name, const char *text) {
    char path[256];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void check_room(const char *root, double bytes, const char *limit) {
    put(root, "proc/meminfo",
        "MemTotal: 4000000 kB\nMemAvailable: 900000 kB\nSwapFree: 100000 kB\n");
    const memory_room room = memory_room_under(root);
    CHECK_NEAR(room.bytes, bytes, SLACK);
    CHECK_THAT(strstr(room.limit, limit), "the limit is %s", room.limit);
}

static void test_groups(void) {
    check_room("bare", 1.024e9, "machine");

    put("nested", "proc/self/cgroup", "0::/jobs/one\n");
    put("nested", "sys/fs/cgroup/jobs/one/memory.max", "max\n");
    put("nested", "sys/fs/cgroup/jobs/memory.max", "800000000\n");
    put("nested", "sys/fs/cgroup/jobs/memory.current", "700000000\n");
    put("nested", "sys/fs/cgroup/jobs/memory.stat",
        "anon 400000000\ninactive_file 200000000\nactive_file 100000000\n");
    check_room("nested", 4e8, "control group");

    put("container", "proc/self/cgroup", "5:cpu:/\n4:memory:/outside/name\n0::/\n");
    put("container", "sys/fs/cgroup/memory/memory.limit_in_bytes", "500000000\n");
    put("container", "sys/fs/cgroup/memory/memory.usage_in_bytes", "300000000\n");
    put("container", "sys/fs/cgroup/memory/memory.stat", "total_inactive_file 50000000\n");
    check_room("container", 2.5e8, "control group");

    put("full", "proc/self/cgroup", "0::/\n");
    put("full", "sys/fs/cgroup/memory.max", "100000000\n");
    put("full", "sys/fs/cgroup/memory.current", "200000000\n");
    check_room("full", 0, "control group");
}

static double bytes_in_use(const char *key) {
    char line[256];
    double kilobytes = 0;
    FILE *file = fopen("/proc/self/status", "r");
    CHECK(file);
    while (fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0)
            kilobytes = strtod(line + strlen(key), NULL);
    fclose(file);
    return 1024 * kilobytes;
}

static void test_process_limit(int resource, const char *key, const char *name) {
    struct rlimit earlier;
    CHECK(getrlimit(resource, &earlier) == 0);
    const struct rlimit tight = {(rlim_t)(bytes_in_use(key) + 2e8), earlier.rlim_max};
    CHECK(setrlimit(resource, &tight) == 0);
    CHECK_NEAR((double)memory_available(), 2e8, SLACK);
    CHECK(memory_fits(1e8) && !memory_fits(3e8) && !memory_fits(NAN));
    CHECK_OK(memory_require(1e8, NULL, "nothing"));
    CHECK(memory_require(3e8, "less", "a list of %d", 7) == PWG_ERR_MEMORY);
    const char *message = pwg_error_message();
    CHECK_THAT(strstr(message, "a list of 7 needs about 0.3 GB") && strstr(message, name) &&
                   strstr(message, "; try less"),
               "%s", message);
    CHECK(setrlimit(resource, &earlier) == 0);
}

int main(void) {
    test_groups();
    test_process_limit(RLIMIT_AS, "VmSize:", "ulimit -v");
    test_process_limit(RLIMIT_DATA, "VmData:", "ulimit -d");
    return 0;
}
