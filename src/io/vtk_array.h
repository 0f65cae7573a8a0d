/* An array from a VTK file of either kind. It remembers its place in the file, for messages. */
#ifndef PWG_IO_VTK_ARRAY_H
#define PWG_IO_VTK_ARRAY_H

#include "io/scanner.h"

/* Integers are held as doubles too, which is exact for every index. All zero is an absent array. */
typedef struct vtk_array {
    const char *name;
    pwg_index components, count; /* `count` is of all values */
    double *values;
    scanner source; /* at the first value if `is_text`, or else at the header */
    bool is_text;
} vtk_array;

typedef LIST(vtk_array) vtk_array_list;

/* Reads `count` values, as text or binary. */
pwg_status vtk_array_scan(vtk_array *array, scanner *in, number_type type, int64_t count,
                          arena *scratch);

/* Reads on from an array's header in a legacy file. Strings and bits leave it with no values. */
pwg_status vtk_legacy_values(scanner *in, token type_name, pwg_index tuples, arena *scratch,
                             vtk_array *array);
pwg_status vtk_array_check_count(const vtk_array *array, pwg_size expected);
pwg_status vtk_array_check_finite(const vtk_array *coordinates);

/* The line of value i in text; otherwise the array's place. */
scanner vtk_array_place(const vtk_array *array, pwg_index i);

/* The part of an array of integers that is still to be read. */
typedef struct vtk_cursor {
    const vtk_array *array;
    pwg_index at, end;
} vtk_cursor;

static inline vtk_cursor cursor_of(const vtk_array *array) {
    return (vtk_cursor){array, 0, array->count};
}

pwg_status cursor_take(vtk_cursor *cursor, const char *what, pwg_index least, pwg_index most,
                       pwg_index *value);

/* Takes a length, and a part with as many values. */
pwg_status cursor_take_list(vtk_cursor *cursor, vtk_cursor *part);

/* Takes the part up to the offset that comes next in `ends`. */
pwg_status cursor_take_until(vtk_cursor *cursor, vtk_cursor *ends, vtk_cursor *part);

/* Takes all that is left, as indices within the range. */
pwg_status cursor_take_all(vtk_cursor *cursor, const char *what, pwg_index count, index_list *row);
pwg_status cursor_check_end(const vtk_cursor *cursor);

#endif
