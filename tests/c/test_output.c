/* A write that fails or is killed leaves the earlier file as it was, and nothing else behind. */
#include "check.h"
#include "io/output.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LINES = 20000 };

static pwg_status put_text(FILE *file, const void *text) {
    fputs(text, file);
    return PWG_OK;
}

static pwg_status put_much(FILE *file, const void *unused) {
    (void)unused;
    for (int i = 0; i < LINES; i++)
        fputs("a line of the new file\n", file);
    return PWG_OK;
}

static pwg_status give_up(FILE *file, const void *unused) {
    put_much(file, unused);
    return pwg_error_set(PWG_ERR_DATA, "given up");
}

static pwg_status be_killed(FILE *file, const void *unused) {
    put_much(file, unused);
    raise(SIGKILL);
    return PWG_OK;
}

static pwg_status close_reader(FILE *file, const void *reader) {
    close(*(const int *)reader);
    return put_much(file, NULL);
}

static bool holds(const char *path, const char *expected) {
    char text[64] = "";
    FILE *file = fopen(path, "r");
    CHECK(file && fgets(text, sizeof text, file) && fclose(file) == 0);
    return strcmp(text, expected) == 0;
}

/* Empties the working folder, and tells how many files it had. */
static int remove_files(void) {
    int count = 0;
    DIR *folder = opendir(".");
    CHECK(folder);
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        count += unlink(entry->d_name) == 0;
    closedir(folder);
    return count;
}

static void check_refused(const char *path, output_writer write, const void *context,
                          const char *cause) {
    CHECK(output_write(path, write, context) == PWG_ERR_FILE);
    CHECK_THAT(strstr(pwg_error_message(), path) && strstr(pwg_error_message(), cause), "%s",
               pwg_error_message());
}

/* A limit on file size stands in for a full disk. */
static void test_failure(void) {
    struct rlimit earlier;
    CHECK_OK(output_write("kept", put_text, "old"));
    CHECK(symlink("absent", "link") == 0);
    CHECK(output_write("kept", give_up, NULL) == PWG_ERR_DATA);
    CHECK(getrlimit(RLIMIT_FSIZE, &earlier) == 0);
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){LINES, earlier.rlim_max}) == 0);
    check_refused("kept", put_much, NULL, "too large");
    check_refused("new", put_much, NULL, "too large");
    check_refused("link", put_much, NULL, "too large");
    CHECK(setrlimit(RLIMIT_FSIZE, &earlier) == 0);
    CHECK(holds("kept", "old") && remove_files() == 2);
    check_refused("no/such/folder", put_text, "", "No such file");
    check_refused(".", put_text, "", "directory");
}

static void test_kill(void) {
    int outcome = 0;
    CHECK_OK(output_write("kept", put_text, "old"));
    const pid_t child = fork();
    if (child == 0)
        _exit((int)output_write("kept", be_killed, NULL));
    CHECK(waitpid(child, &outcome, 0) == child && WIFSIGNALED(outcome));
    CHECK(holds("kept", "old"));
    remove_files();
}

static void test_links_and_mode(void) {
    struct stat about;
    CHECK(symlink("second", "first") == 0 && symlink("./file", "second") == 0);
    CHECK_OK(output_write("./first", put_text, "old"));
    CHECK(chmod("file", 0640) == 0);
    CHECK_OK(output_write("first", put_text, "new"));
    CHECK(lstat("first", &about) == 0 && S_ISLNK(about.st_mode) && holds("file", "new"));
    CHECK(stat("file", &about) == 0 && (about.st_mode & 0777) == 0640);
    CHECK(symlink("loop", "loop") == 0);
    check_refused("loop", put_text, "", "symbolic links");
    CHECK(remove_files() == 4);
}

static void test_pipe(void) {
    char text[8] = "";
    CHECK(mkfifo("pipe", 0600) == 0);
    const int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    CHECK_OK(output_write("pipe", put_text, "through"));
    CHECK(read(reader, text, sizeof text - 1) > 0 && strcmp(text, "through") == 0);
    check_refused("pipe", close_reader, &reader, "Broken pipe");
    CHECK(remove_files() == 1);
}

int main(void) {
    char folder[] = "files-XXXXXX";
    CHECK(mkdtemp(folder) && chdir(folder) == 0);
    test_failure();
    test_kill();
    test_links_and_mode();
    test_pipe();
    CHECK(chdir("..") == 0 && rmdir(folder) == 0);
    return EXIT_SUCCESS;
}
