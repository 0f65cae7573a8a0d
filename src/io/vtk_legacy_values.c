/* The values of an array in a legacy VTK file. */
#include "io/vtk_array.h"

static bool find_type(token name, number_type *type) {
    static const struct {
        const char *names[3];
        number_type type;
    } TYPES[] = {
        {{"char", "signed_char", "vtktypeint8"}, {NUMBER_SIGNED, 1}},
        {{"short", "vtktypeint16"}, {NUMBER_SIGNED, 2}},
        {{"int", "vtkIdType", "vtktypeint32"}, {NUMBER_SIGNED, 4}},
        {{"long", "vtktypeint64"}, {NUMBER_SIGNED, 8}},
        {{"unsigned_char", "vtktypeuint8"}, {NUMBER_UNSIGNED, 1}},
        {{"unsigned_short", "vtktypeuint16"}, {NUMBER_UNSIGNED, 2}},
        {{"unsigned_int", "vtktypeuint32"}, {NUMBER_UNSIGNED, 4}},
        {{"unsigned_long", "vtktypeuint64"}, {NUMBER_UNSIGNED, 8}},
        {{"float", "vtktypefloat32"}, {NUMBER_REAL, 4}},
        {{"double", "vtktypefloat64"}, {NUMBER_REAL, 8}},
    };
    for (int i = 0; i < LENGTH(TYPES); i++)
        for (int j = 0; j < 3 && TYPES[i].names[j]; j++)
            if (token_is(name, TYPES[i].names[j])) {
                *type = TYPES[i].type;
                return true;
            }
    return false;
}

/* It holds a line for each component's name, and then keys. It ends at an empty line. */
static void skip_metadata(scanner *in, pwg_index components) {
    pwg_index keys = 0;
    scanner ahead = *in;
    if (!scan_accept(&ahead, "METADATA") || scan_line_has_more(&ahead))
        return;
    *in = ahead;
    if (scan_accept(in, "COMPONENT_NAMES"))
        for (pwg_index i = 0; i <= components && in->at < in->end; i++)
            scan_line(in);
    if (!scan_accept(in, "INFORMATION") || scan_count(in, "a count", 1, &keys) != PWG_OK)
        return;
    for (; keys > 0 && in->at < in->end; keys -= scan_accept(in, "DATA"))
        scan_line(in);
    scan_line(in);
    while (scan_line(in).length > 0)
        continue;
}

static pwg_status skip_bytes(scanner *in, uint64_t count) {
    const bool enough = count <= scan_remaining(in);
    in->at = enough ? in->at + count : in->end;
    SCAN_CHECK(in, enough, "expected the rest of an array, found the end of the file");
    return PWG_OK;
}

/* In binary, the first two bits tell whether the length takes 8, 4, 2 or 1 bytes. */
static pwg_status skip_string(scanner *in, bool binary) {
    SCAN_CHECK(in, in->at < in->end, "expected a string, found the end of the file");
    if (!binary) {
        scan_line(in);
        return PWG_OK;
    }
    const number_type type = {NUMBER_UNSIGNED, 8 >> ((unsigned char)*in->at >> 6)};
    int64_t length = 0;
    PWG_TRY(scan_stored_integer(in, type, "the length of a string", &length));
    return skip_bytes(in, (uint64_t)length & UINT64_MAX >> (66 - 8 * type.size));
}

/* The types that hold no numbers make no field. */
static pwg_status skip_values(scanner *in, token type, int64_t count) {
    if (token_is(type, "bit"))
        return in->binary ? skip_bytes(in, (uint64_t)(count + 7) / 8)
                          : scan_skip(in, TYPE_INT32, count, "a bit");
    const bool is_string = token_is(type, "string") || token_is(type, "utf8_string");
    if (!is_string && !token_is(type, "variant")) {
        in->latest = type;
        return SCAN_EXPECTED(in, "a data type such as float or int");
    }
    for (int64_t i = 0; i < count; i++)
        PWG_TRY(skip_string(in, is_string && in->binary));
    return PWG_OK;
}

pwg_status vtk_legacy_values(scanner *in, token type_name, pwg_index tuples, arena *scratch,
                             vtk_array *array) {
    const int64_t count = (int64_t)tuples * array->components;
    number_type type;
    const bool is_numeric = find_type(type_name, &type);
    array->source = *in;
    if (in->binary || !is_numeric)
        scan_line(in);
    PWG_TRY(is_numeric ? vtk_array_scan(array, in, type, count, scratch)
                       : skip_values(in, type_name, count));
    skip_metadata(in, array->components);
    return PWG_OK;
}
