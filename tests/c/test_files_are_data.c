/* Reading a mesh opens none of the files that it points to. */
#include "check.h"
#include "polywg/polywg.h"

#include <stdbool.h>
#include <sys/inotify.h>
#include <unistd.h>

#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"

static const char *const POINTING[] = {
    "mtllib other\nmaplib other\nshadow_obj other\ntrace_obj other\n" TRIANGLE,
    TRIANGLE "call other\n",
    TRIANGLE "csh cat other\n",
    "<!DOCTYPE VTKFile SYSTEM 'other'><VTKFile><UnstructuredGrid/></VTKFile>",
    "<!DOCTYPE VTKFile [<!ENTITY e SYSTEM 'other'>]><VTKFile>&e;</VTKFile>",
    "<VTKFile><UnstructuredGrid><Piece Source='other'/></UnstructuredGrid></VTKFile>",
    "<VTKFile><PUnstructuredGrid><Piece Source='other'/></PUnstructuredGrid></VTKFile>",
    "<VTKFile><Collection><DataSet file='other'/></Collection></VTKFile>",
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\nMerge \"other\";\n",
    "Include \"other\";\nSystemCall \"cat other\";\n",
    "OFF\n< other\n",
    "return io.open 'other'",
};

static void save(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static bool reading_opens(const char *path, int watcher) {
    struct inotify_event event;
    pwg_mesh *mesh = NULL;
    pwg_mesh_read(path, 0, &mesh);
    pwg_mesh_release(mesh);
    return read(watcher, &event, sizeof event) > 0;
}

int main(void) {
    save("other", TRIANGLE);
    const int watcher = inotify_init1(IN_NONBLOCK);
    CHECK(watcher >= 0 && inotify_add_watch(watcher, "other", IN_OPEN) >= 0);
    for (size_t i = 0; i < sizeof POINTING / sizeof *POINTING; i++) {
        save("mesh", POINTING[i]);
        CHECK_THAT(!reading_opens("mesh", watcher), "%s", POINTING[i]);
    }
    CHECK(reading_opens("other", watcher));
    return EXIT_SUCCESS;
}
