/* Finds the plug-in from the place of the running engine, so that an installation can be moved. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for dladdr1 */
#include "cluster/plugin.h"
#include "base/blas.h"
#include "base/memory.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* As seen from the build folder, and from the installed program, library and Lua module. */
static const char *const FOLDERS[] = {".", "../" POLYWG_PLUGIN_FOLDER, "polywg",
                                      "../../../" POLYWG_PLUGIN_FOLDER};

static pthread_mutex_t start_lock = PTHREAD_MUTEX_INITIALIZER;
static const plugin_table *mpi_plugin;

static bool find_plugin(char *path, size_t size) {
    char engine[PATH_MAX];
    Dl_info symbol;
    struct link_map *object = NULL;
    const bool in_library =
        dladdr1(FOLDERS, &symbol, (void **)&object, RTLD_DL_LINKMAP) && object->l_name[0];
    if (!realpath(in_library ? object->l_name : "/proc/self/exe", engine))
        return false;
    *strrchr(engine, '/') = '\0';
    for (int i = 0; i < LENGTH(FOLDERS); i++) {
        snprintf(path, size, "%s/%s/polywg_petsc.so", engine, FOLDERS[i]);
        if (access(path, F_OK) == 0)
            return true;
    }
    return false;
}

static pwg_status load(const plugin_table **table) {
    char found[2 * PATH_MAX];
    const char *path = getenv("POLYWG_PLUGIN");
    PWG_CHECK(path || find_plugin(found, sizeof found), PWG_ERR_UNSUPPORTED,
              "this build has no MPI and no solver \"petsc\": install petsc-dev and build with "
              "-D POLYWG_PETSC=ON, as scripts/with-petsc does");
    path = path ? path : found;
    PWG_TRY(blas_prepare(0, &(blas_library){0}));         /* first, so that PETSc shares our BLAS */
    void *library = dlopen(path, RTLD_NOW | RTLD_GLOBAL); /* MPI's own plug-ins need its names */
    PWG_CHECK(library, PWG_ERR_UNSUPPORTED, "cannot load the PETSc plug-in: %s", dlerror());
    *table = dlsym(library, "polywg_plugin");
    PWG_CHECK(*table && strcmp((*table)->version, PLUGIN_VERSION) == 0, PWG_ERR_UNSUPPORTED,
              "'%s' is not the PETSc plug-in of this build of polywg", path);
    return PWG_OK;
}

static pwg_status start(bool joins, int *rank, int *size) {
    const plugin_table *table = NULL;
    PWG_CHECK(!mpi_plugin || !joins, PWG_ERR_ARGUMENT,
              "the ranks can be joined only once, and before any solve with PETSc");
    if (mpi_plugin)
        return PWG_OK;
    PWG_TRY(load(&table));
    PWG_CHECK(table->start(joins, rank, size) == PLUGIN_DONE, PWG_ERR_SOLVER,
              "cannot start PETSc: %s", table->message());
    mpi_plugin = table;
    return PWG_OK;
}

pwg_status plugin_start(bool joins, int *rank, int *size, const plugin_table **table) {
    pthread_mutex_lock(&start_lock);
    const pwg_status status = start(joins, rank, size);
    *table = mpi_plugin;
    pthread_mutex_unlock(&start_lock);
    return status;
}
