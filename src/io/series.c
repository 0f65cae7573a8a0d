/* A .pvd file is XML, and can list only XML files; a .series file is JSON, and can list any. */
#include "polywg/series.h"
#include "base/memory.h"
#include "io/output.h"
#include "io/xml_text.h"

#include <math.h>
#include <string.h>

/* Writing the whole index after each file would take quadratic time. */
enum { FILES_PER_UNLISTED = 20, SUFFIX_ROOM = 32 };

struct pwg_series {
    char *path; /* the stem, then the suffix of whichever file is being written */
    char *name; /* the stem without its folder */
    size_t stem_length;
    bool is_legacy, is_in_pieces;
    LIST(double) times;
    pwg_index listed;
};

#define NUMBERED "_%04d.%s"

static const char *extension_of(const pwg_series *series) {
    return series->is_legacy ? "vtk" : series->is_in_pieces ? "pvtu" : "vtu";
}

static void put_json_text(FILE *file, const char *text) {
    for (; *text; text++)
        fprintf(file, "%s%c", strchr("\"\\", *text) ? "\\" : "", *text);
}

static void put_name(FILE *file, const pwg_series *series, pwg_index i) {
    if (series->is_legacy)
        put_json_text(file, series->name);
    else
        xml_put_text(file, series->name, false);
    fprintf(file, NUMBERED, i, extension_of(series));
}

static void put_time(FILE *file, double time) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.15g", time);
    fprintf(file, "%.*g", strtod(digits, NULL) == time ? 15 : 17, time);
}

static pwg_status put_pvd(FILE *file, const void *context) {
    const pwg_series *series = context;
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n",
          file);
    for (pwg_index i = 0; i < series->times.count; i++) {
        fputs("<DataSet timestep=\"", file);
        put_time(file, series->times.at[i]);
        fputs("\" file=\"", file);
        put_name(file, series, i);
        fputs("\"/>\n", file);
    }
    fputs("</Collection>\n</VTKFile>\n", file);
    return PWG_OK;
}

static pwg_status put_json(FILE *file, const void *context) {
    const pwg_series *series = context;
    fputs("{\"file-series-version\": \"1.0\", \"files\": [\n", file);
    for (pwg_index i = 0; i < series->times.count; i++) {
        fputs("{\"name\": \"", file);
        put_name(file, series, i);
        fputs("\", \"time\": ", file);
        put_time(file, series->times.at[i]);
        fputs(i + 1 < series->times.count ? "},\n" : "}\n", file);
    }
    fputs("]}\n", file);
    return PWG_OK;
}

pwg_status pwg_series_flush(pwg_series *series) {
    PWG_REQUIRE(series);
    if (series->listed == series->times.count)
        return PWG_OK;
    snprintf(series->path + series->stem_length, SUFFIX_ROOM, "%s",
             series->is_legacy ? ".vtk.series" : ".pvd");
    PWG_TRY(output_write(series->path, series->is_legacy ? put_json : put_pvd, series));
    series->listed = series->times.count;
    return PWG_OK;
}

const char *pwg_series_next_path(pwg_series *series) {
    if (!series)
        return NULL;
    snprintf(series->path + series->stem_length, SUFFIX_ROOM, NUMBERED, series->times.count,
             extension_of(series));
    return series->path;
}

pwg_status pwg_series_add(pwg_series *series, double time) {
    PWG_REQUIRE(series);
    const pwg_index count = series->times.count;
    PWG_CHECK(isfinite(time) && (count == 0 || time > series->times.at[count - 1]),
              PWG_ERR_ARGUMENT, "the times of a series must be finite and rise, but one is %g",
              time);
    LIST_PUSH(series->times, time);
    return count - series->listed >= count / FILES_PER_UNLISTED ? pwg_series_flush(series) : PWG_OK;
}

static pwg_status split_path(const char *path, pwg_series *series) {
    static const char *const ENDINGS[] = {".pvd", ".vtu", ".pvtu", ".vtk", ".vtk.series"};
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *ending = strchr(name, '.') ? NULL : "";
    for (int i = 0; i < LENGTH(ENDINGS); i++)
        ending = path_has_extension(name, ENDINGS[i]) ? ENDINGS[i] : ending;
    PWG_CHECK(ending && strlen(name) > strlen(ending), PWG_ERR_ARGUMENT,
              "cannot write the series '%s': it needs a name that ends in .pvd or .vtk", path);
    for (const char *c = name; *c; c++)
        PWG_CHECK((unsigned char)*c >= ' ', PWG_ERR_ARGUMENT,
                  "cannot write the series '%s': its name holds a control character", path);
    series->is_legacy = strncmp(ending, ".vtk", 4) == 0;
    series->is_in_pieces = strcmp(ending, ".pvtu") == 0;
    series->stem_length = strlen(path) - strlen(ending);
    PWG_NEW(series->path, series->stem_length + SUFFIX_ROOM);
    memcpy(series->path, path, series->stem_length);
    return memory_copy_text(series->path + (name - path), &series->name);
}

pwg_status pwg_series_create(const char *path, pwg_series **series) {
    PWG_REQUIRE(path, series);
    pwg_series *made = NULL;
    PWG_NEW(made, 1);
    const pwg_status status = split_path(path, made);
    if (status == PWG_OK)
        *series = made;
    else
        pwg_series_release(made);
    return status;
}

void pwg_series_release(pwg_series *series) {
    if (!series)
        return;
    pwg_series_flush(series);
    free(series->times.at);
    free(series->path);
    free(series->name);
    free(series);
}
