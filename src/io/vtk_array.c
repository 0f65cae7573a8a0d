#include "io/vtk_array.h"

pwg_status vtk_array_scan(vtk_array *array, scanner *in, number_type type, int64_t count,
                          arena *scratch) {
    PWG_TRY(scan_check_count(in, "the number of values", count, in->binary ? (size_t)type.size : 1,
                             &array->count));
    ARENA_NEW(scratch, array->values, array->count);
    array->source = *in;
    array->is_text = !in->binary;
    for (pwg_index i = 0; i < array->count; i++)
        PWG_TRY(scan_stored_real(in, type, "a number", &array->values[i]));
    return PWG_OK;
}

pwg_status vtk_array_check_count(const vtk_array *array, pwg_size expected) {
    SCAN_CHECK(&array->source, array->count == expected,
               "expected %lld values in the array '%s', found %d", (long long)expected, array->name,
               array->count);
    return PWG_OK;
}

pwg_status vtk_array_check_finite(const vtk_array *coordinates) {
    for (pwg_index i = 0; i < coordinates->count; i++)
        if (!isfinite(coordinates->values[i])) {
            const scanner place = vtk_array_place(coordinates, i);
            return SCAN_FAIL(&place, "expected a finite coordinate, found %s at point %d",
                             isnan(coordinates->values[i]) ? "nan" : "infinity",
                             i / coordinates->components + 1);
        }
    return PWG_OK;
}

scanner vtk_array_place(const vtk_array *array, pwg_index i) {
    scanner place = array->source;
    for (pwg_index word = 0; array->is_text && word <= MIN(i, array->count - 1); word++)
        scan_word(&place);
    return place;
}

static pwg_status locate(const vtk_cursor *cursor) {
    const scanner place = vtk_array_place(cursor->array, cursor->at);
    return SCAN_FAIL(&place, "array '%s': %s", cursor->array->name, pwg_error_message());
}

pwg_status cursor_take(vtk_cursor *cursor, const char *what, pwg_index least, pwg_index most,
                       pwg_index *value) {
    if (cursor->at == cursor->end) {
        status_format("expected %s, found the end of the list", what);
        return locate(cursor);
    }
    const double number = cursor->array->values[cursor->at];
    if (!(number >= least && number <= most && (pwg_index)number == number)) {
        status_format("expected %s from %d to %d, found %.15g", what, least, most, number);
        return locate(cursor);
    }
    *value = (pwg_index)number;
    cursor->at++;
    return PWG_OK;
}

static vtk_cursor split_at(vtk_cursor *cursor, pwg_index end) {
    const vtk_cursor part = {cursor->array, cursor->at, end};
    cursor->at = end;
    return part;
}

pwg_status cursor_take_list(vtk_cursor *cursor, vtk_cursor *part) {
    pwg_index length = 0;
    PWG_TRY(cursor_take(cursor, "a length", 0, cursor->end - cursor->at - 1, &length));
    *part = split_at(cursor, cursor->at + length);
    return PWG_OK;
}

pwg_status cursor_take_until(vtk_cursor *cursor, vtk_cursor *ends, vtk_cursor *part) {
    pwg_index end = 0;
    PWG_TRY(cursor_take(ends, "an offset", cursor->at, cursor->end, &end));
    *part = split_at(cursor, end);
    return PWG_OK;
}

pwg_status cursor_take_all(vtk_cursor *cursor, const char *what, pwg_index count, index_list *row) {
    LIST_RESERVE(*row, cursor->end - cursor->at);
    for (row->count = 0; cursor->at < cursor->end; row->count++)
        PWG_TRY(cursor_take(cursor, what, 0, count - 1, &row->at[row->count]));
    return PWG_OK;
}

pwg_status cursor_check_end(const vtk_cursor *cursor) {
    if (cursor->at == cursor->end)
        return PWG_OK;
    status_format("expected the end of the list, found %d more values", cursor->end - cursor->at);
    return locate(cursor);
}
