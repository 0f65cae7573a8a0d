#include "io/scanner.h"
#include "base/progress.h"

#include <string.h>

scanner scanner_of(const char *bytes, size_t size) {
    return (scanner){.start = bytes, .at = bytes, .end = bytes + size, .latest = {bytes, 0}};
}

/* Lines are counted only when a message needs one. They end in LF, CRLF or CR. */
void scan_locate(const scanner *in) {
    size_t line = 1;
    for (const char *c = in->start; c < in->latest.at && c + 1 < in->end; c++)
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    status_format("%s %zu: %s", in->binary ? "offset" : "line",
                  in->binary ? (size_t)(in->latest.at - in->start) : line, pwg_error_message());
}

void scan_complain(const scanner *in, const char *what) {
    if (in->latest.length > 0)
        status_format("expected %s, found '%s'", what, token_format(in->latest).text);
    else
        status_format("expected %s, found the end of the %s", what, in->part ? in->part : "file");
    scan_locate(in);
}

static bool starts_comment(const scanner *in, const char *c) {
    return *c == '#' && in->comments;
}

static const char *line_end(const scanner *in, const char *c) {
    while (c < in->end && !is_line_end(*c))
        c++;
    return c;
}

token scan_word(scanner *in) {
    const char *first = in->at;
    while (first < in->end && (is_space(*first) || starts_comment(in, first)))
        first = is_space(*first) ? first + 1 : line_end(in, first);
    const char *last = first;
    while (last < in->end && !is_space(*last) && !starts_comment(in, last))
        last++;
    in->at = last;
    return in->latest = (token){first, (size_t)(last - first)};
}

token scan_peek(const scanner *in) {
    scanner ahead = *in;
    return scan_word(&ahead);
}

static const char *skip_blanks(const scanner *in) {
    const char *c = in->at;
    while (c < in->end && is_space(*c) && !is_line_end(*c))
        c++;
    return c;
}

token scan_line(scanner *in) {
    const char *first = skip_blanks(in), *last = line_end(in, first);
    const bool is_crlf = in->end - last >= 2 && last[0] == '\r' && last[1] == '\n';
    in->at = last + (last < in->end) + is_crlf;
    while (last > first && is_space(last[-1]))
        last--;
    return in->latest = (token){first, (size_t)(last - first)};
}

bool scan_line_has_more(const scanner *in) {
    const char *c = skip_blanks(in);
    return c < in->end && !is_line_end(*c) && !starts_comment(in, c);
}

bool scan_accept(scanner *in, const char *keyword) {
    const bool found = token_is(scan_peek(in), keyword);
    if (found)
        scan_word(in);
    return found;
}

pwg_status scan_keyword(scanner *in, const char *keyword) {
    return token_is(scan_word(in), keyword) ? PWG_OK : SCAN_EXPECTED(in, keyword);
}

pwg_status scan_end(scanner *in) {
    return scan_word(in).length == 0 ? PWG_OK : SCAN_EXPECTED(in, "the end of the file");
}

/* Reports in the first few bytes of each block. */
static pwg_status report_place(const scanner *in) {
    enum { BLOCK = 1 << 16, FEW_BYTES = 32 };
    const size_t offset = (size_t)(in->at - in->start);
    return offset < BLOCK || offset % BLOCK >= FEW_BYTES
               ? PWG_OK
               : progress_report((double)offset / (double)(in->end - in->start));
}

pwg_status scan_integer(scanner *in, const char *what, int64_t *value) {
    return token_to_integer(scan_word(in), value) ? report_place(in) : SCAN_EXPECTED(in, what);
}

pwg_status scan_real(scanner *in, const char *what, double *value) {
    return token_to_real(scan_word(in), value) ? report_place(in) : SCAN_EXPECTED(in, what);
}

/* The bits of a number, with the sign of a signed one extended. */
static uint64_t decode_bits(const char *bytes, number_type type, bool big_endian) {
    const bool negative = (unsigned char)bytes[big_endian ? 0 : type.size - 1] >= 0x80;
    uint64_t bits = type.kind == NUMBER_SIGNED && negative ? UINT64_MAX : 0;
    for (int i = 0; i < type.size; i++)
        bits = bits << 8 | (unsigned char)bytes[big_endian ? i : type.size - 1 - i];
    return bits;
}

double number_decode(const char *bytes, number_type type, bool big_endian) {
    const uint64_t bits = decode_bits(bytes, type, big_endian);
    if (type.kind != NUMBER_REAL)
        return type.kind == NUMBER_SIGNED ? (double)(int64_t)bits : (double)bits;
    const uint32_t low_bits = (uint32_t)bits;
    float narrow;
    double wide;
    memcpy(&narrow, &low_bits, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return type.size == 4 ? narrow : wide;
}

static pwg_status take_bytes(scanner *in, int size, const char *what) {
    const bool enough = scan_remaining(in) >= (size_t)size;
    in->latest = enough ? (token){in->at, (size_t)size} : (token){in->end, 0};
    in->at = in->latest.at + in->latest.length;
    return enough ? report_place(in) : SCAN_EXPECTED(in, what);
}

pwg_status scan_stored_integer(scanner *in, number_type type, const char *what, int64_t *value) {
    if (!in->binary)
        return scan_integer(in, what, value);
    PWG_TRY(take_bytes(in, type.size, what));
    *value = (int64_t)decode_bits(in->latest.at, type, in->big_endian);
    return PWG_OK;
}

pwg_status scan_stored_real(scanner *in, number_type type, const char *what, double *value) {
    if (!in->binary)
        return scan_real(in, what, value);
    PWG_TRY(take_bytes(in, type.size, what));
    *value = number_decode(in->latest.at, type, in->big_endian);
    return PWG_OK;
}

pwg_status scan_skip(scanner *in, number_type type, int64_t count, const char *what) {
    double number = 0;
    for (int64_t i = 0; i < count; i++)
        PWG_TRY(scan_stored_real(in, type, what, &number));
    return PWG_OK;
}

pwg_status scan_point(scanner *in, int dim, vec3 *point) {
    *point = (vec3){{0}};
    for (int axis = 0; axis < dim; axis++) {
        PWG_TRY(scan_stored_real(in, TYPE_DOUBLE, "a coordinate", &point->at[axis]));
        SCAN_CHECK(in, isfinite(point->at[axis]), "expected a finite coordinate, found %s",
                   isnan(point->at[axis]) ? "nan" : "infinity");
    }
    return PWG_OK;
}

pwg_status scan_check_count(const scanner *in, const char *what, int64_t claimed,
                            size_t least_bytes, pwg_index *count) {
    SCAN_CHECK(in, claimed >= 0, "expected %s, found %lld", what, (long long)claimed);
    SCAN_CHECK(in, least_bytes == 0 || (uint64_t)claimed <= scan_remaining(in) / least_bytes,
               "the file is too short: expected %s to be within the limit of %zu, found %lld", what,
               scan_remaining(in) / least_bytes, (long long)claimed);
    SCAN_CHECK(in, claimed < INT32_MAX, "expected %s to be within the limit of %d, found %lld",
               what, INT32_MAX - 1, (long long)claimed);
    *count = (pwg_index)claimed;
    return PWG_OK;
}

pwg_status scan_count(scanner *in, const char *what, size_t least_bytes, pwg_index *count) {
    int64_t claimed = 0;
    PWG_TRY(scan_integer(in, what, &claimed));
    return scan_check_count(in, what, claimed, least_bytes, count);
}

pwg_status scan_stored_count(scanner *in, number_type type, const char *what, size_t least_bytes,
                             pwg_index *count) {
    int64_t claimed = 0;
    PWG_TRY(scan_stored_integer(in, type, what, &claimed));
    return scan_check_count(in, what, claimed, least_bytes, count);
}

pwg_status scan_index(scanner *in, numbering range, pwg_index *index) {
    const int64_t last = (int64_t)range.first + range.count - 1;
    int64_t number = 0;
    PWG_TRY(scan_integer(in, range.what, &number));
    SCAN_CHECK(in, number >= range.first && number <= last,
               "expected %s from %d to %lld, found %lld", range.what, range.first, (long long)last,
               (long long)number);
    *index = (pwg_index)(number - range.first);
    return PWG_OK;
}

pwg_status scan_row(scanner *in, numbering range, index_list *row) {
    pwg_index count = 0;
    PWG_TRY(scan_count(in, "the length of a list", 2, &count));
    LIST_RESERVE(*row, count);
    for (row->count = 0; row->count < count; row->count++)
        PWG_TRY(scan_index(in, range, &row->at[row->count]));
    return PWG_OK;
}
