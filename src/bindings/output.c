/* Results in files: solutions for ParaView, plots, and tables as text. Whatever these functions
 * read from a table stays on the stack, which keeps it alive until they return. */
#include "io/output.h"
#include "bindings/data.h"
#include "polywg/plot.h"
#include "polywg/view.h"

/* Pushes table[key], and returns its index. */
static int push_option(lua_State *L, int table, const char *key) {
    luaL_checkstack(L, 2 * LUA_MINSTACK, "too many options");
    lua_getfield(L, table, key);
    return lua_gettop(L);
}

static const char *text_option(lua_State *L, int table, const char *key) {
    const int index = push_option(L, table, key);
    return lua_isnil(L, index) ? NULL : bind_text(L, index);
}

static int integer_option(lua_State *L, int table, const char *key) {
    return (int)lua_tointeger(L, push_option(L, table, key));
}

static bool flag_option(lua_State *L, int table, const char *key) {
    return lua_toboolean(L, push_option(L, table, key));
}

static int length_of(lua_State *L, int list) {
    return lua_istable(L, list) ? (int)MIN(lua_rawlen(L, list), INT32_MAX) : 0;
}

/* {name, data} */
static pwg_field take_field(lua_State *L, int table) {
    const char *name = text_option(L, table, "name");
    const int list = push_option(L, table, "data"), count = length_of(L, list);
    return (pwg_field){name, count, bind_data(L, list, count)};
}

/* (solution, path, {cells, subdivide, ascii, uncompressed, exact, fields, outlines}) */
static int core_write_solution(lua_State *L) {
    const pwg_solution *solution = bind_object(L, 1, SOLUTION_CLASS);
    pwg_write_options options = {0};
    options.cells = (pwg_cell_style)integer_option(L, 3, "cells");
    options.subdivide = integer_option(L, 3, "subdivide");
    options.flags = flag_option(L, 3, "ascii") ? PWG_WRITE_ASCII : 0;
    options.flags |= flag_option(L, 3, "uncompressed") ? PWG_WRITE_UNCOMPRESSED : 0;
    options.exact = bind_datum(L, push_option(L, 3, "exact"));
    options.outlines = text_option(L, 3, "outlines");
    const int list = push_option(L, 3, "fields");
    options.field_count = length_of(L, list);
    pwg_field *fields = bind_scratch(L, (size_t)options.field_count, sizeof *fields);
    for (int f = 0; f < options.field_count; f++) {
        lua_geti(L, list, f + 1);
        fields[f] = take_field(L, lua_gettop(L));
    }
    options.fields = fields;
    bind_check(L, pwg_solution_write_with(solution, bind_text(L, 2), &options), "sol:write");
    return 0;
}

/* table[key] as `count` numbers, with NaN for any that is missing. */
static const double *numbers_option(lua_State *L, int table, const char *key, int count) {
    const int list = push_option(L, table, key);
    double *numbers = bind_scratch(L, (size_t)count, sizeof *numbers);
    for (int i = 0; i < count; i++) {
        numbers[i] = lua_geti(L, list, i + 1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
        lua_pop(L, 1);
    }
    return numbers;
}

/* (path, {title, x_label, y_label, width, log_x, log_y, count, x, curves = {{name, y}}}) */
static int core_plot_chart(lua_State *L) {
    pwg_chart chart = {0};
    chart.title = text_option(L, 2, "title");
    chart.x_label = text_option(L, 2, "x_label");
    chart.y_label = text_option(L, 2, "y_label");
    chart.width = integer_option(L, 2, "width");
    chart.log_x = flag_option(L, 2, "log_x");
    chart.log_y = flag_option(L, 2, "log_y");
    const int count = integer_option(L, 2, "count"), list = push_option(L, 2, "curves");
    const double *x = numbers_option(L, 2, "x", count);
    chart.curve_count = length_of(L, list);
    pwg_curve *curves = bind_scratch(L, (size_t)chart.curve_count, sizeof *curves);
    for (int c = 0; c < chart.curve_count; c++) {
        lua_geti(L, list, c + 1);
        const int curve = lua_gettop(L);
        const char *name = text_option(L, curve, "name");
        curves[c] = (pwg_curve){name, count, x, numbers_option(L, curve, "y", count)};
    }
    chart.curves = curves;
    bind_check(L, pwg_chart_plot(&chart, bind_text(L, 1)), "rows:plot");
    return 0;
}

static const double *optional_numbers(lua_State *L, int table, const char *key, int count) {
    return flag_option(L, table, key) ? numbers_option(L, table, key, count) : NULL;
}

static pwg_plot_choice choice_option(lua_State *L, int table, const char *key) {
    const int index = push_option(L, table, key);
    return lua_isnil(L, index)       ? PWG_PLOT_AUTO
           : lua_toboolean(L, index) ? PWG_PLOT_ON
                                     : PWG_PLOT_OFF;
}

/* The table has the names of the structure. */
static pwg_plot_options take_plot_options(lua_State *L, int table) {
    pwg_plot_options options = {0};
    options.title = text_option(L, table, "title");
    options.label = text_option(L, table, "label");
    options.width = integer_option(L, table, "width");
    options.quantity = (pwg_plot_quantity)integer_option(L, table, "quantity");
    options.datum = bind_datum(L, push_option(L, table, "datum"));
    options.range = optional_numbers(L, table, "range", 2);
    options.log = flag_option(L, table, "log");
    options.outlines = choice_option(L, table, "outlines");
    options.names = choice_option(L, table, "names");
    options.numbers = flag_option(L, table, "numbers");
    options.point = optional_numbers(L, table, "point", 3);
    options.normal = optional_numbers(L, table, "normal", 3);
    return options;
}

/* (mesh, path, options) */
static int core_plot_mesh(lua_State *L) {
    const pwg_plot_options options = take_plot_options(L, 3);
    const pwg_mesh *mesh = bind_object(L, 1, MESH_CLASS);
    bind_check(L, pwg_mesh_plot(mesh, bind_text(L, 2), &options), "mesh:plot");
    return 0;
}

/* (solution, path, options) */
static int core_plot_solution(lua_State *L) {
    const pwg_plot_options options = take_plot_options(L, 3);
    const pwg_solution *solution = bind_object(L, 1, SOLUTION_CLASS);
    bind_check(L, pwg_solution_plot(solution, bind_text(L, 2), &options), "sol:plot");
    return 0;
}

static pwg_status put_text(FILE *file, const void *text) {
    fputs(text, file);
    return PWG_OK;
}

/* (path, text): tables of results are written as safely as any other file. */
static int core_write_text(lua_State *L) {
    bind_check(L, output_write(bind_text(L, 1), put_text, bind_text(L, 2)), NULL);
    return 0;
}

void bind_open_output(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"write_solution", core_write_solution}, {"plot_mesh", core_plot_mesh},
        {"plot_solution", core_plot_solution},   {"plot_chart", core_plot_chart},
        {"write_text", core_write_text},         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
