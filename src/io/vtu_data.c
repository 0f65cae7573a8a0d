#include "io/vtu_data.h"
#include "base/memory_limit.h"

#include <string.h>

#ifdef POLYWG_ZLIB
#include <zlib.h>
#endif

/* No deflate stream expands by more. */
enum { MAX_INFLATION = 1032 };

static bool attribute_is(const xml_element *element, const char *name, const char *value) {
    const char *given = xml_attribute(element, name);
    return given && token_is(token_of(given), value);
}

static bool find_type(const xml_element *element, const char *attribute, number_type *type) {
    static const char *const NAMES[3][4] = {
        [NUMBER_SIGNED] = {"Int8", "Int16", "Int32", "Int64"},
        [NUMBER_UNSIGNED] = {"UInt8", "UInt16", "UInt32", "UInt64"},
        [NUMBER_REAL] = {NULL, NULL, "Float32", "Float64"}};
    for (unsigned kind = NUMBER_SIGNED; kind <= NUMBER_REAL; kind++)
        for (int i = 0; i < 4; i++)
            if (NAMES[kind][i] && attribute_is(element, attribute, NAMES[kind][i])) {
                *type = (number_type){kind, 1 << i};
                return true;
            }
    return false;
}

bool vtu_is_numeric(const xml_element *element) {
    return !attribute_is(element, "type", "String") && !attribute_is(element, "type", "Bit");
}

/* The data lies between an underscore and the closing tags. */
static pwg_status find_appended(const xml_element *element, vtu_encoding *encoding) {
    static const char END_TAG[] = "</AppendedData>";
    scanner *in = &encoding->appended;
    *in = element->text;
    const token first = scan_word(in);
    if (!token_starts_with(first, "_"))
        return SCAN_EXPECTED(in, "'_' before the appended data");
    in->at = first.at + 1;
    in->binary = attribute_is(element, "encoding", "raw");
    token rest = {in->at, scan_remaining(in)};
    while (rest.length > 0 && !token_ends_with(rest, END_TAG))
        rest.length--;
    in->latest = (token){in->end, 0};
    if (rest.length == 0)
        return SCAN_EXPECTED(in, END_TAG);
    in->end = rest.at + rest.length - strlen(END_TAG);
    return PWG_OK;
}

pwg_status vtu_read_encoding(const xml_element *root, size_t file_size, vtu_encoding *encoding) {
    const xml_element *appended = xml_child(root, "AppendedData");
    const char *compressor = xml_attribute(root, "compressor");
    encoding->compressor = compressor && compressor[0] ? compressor : NULL;
    encoding->budget = MAX_INFLATION * (double)file_size;
    encoding->big_endian = attribute_is(root, "byte_order", "BigEndian");
    encoding->header_type = (number_type){NUMBER_UNSIGNED, 4};
    SCAN_CHECK(&root->text,
               !xml_attribute(root, "header_type") ||
                   find_type(root, "header_type", &encoding->header_type),
               "expected the header_type UInt32 or UInt64");
    return appended ? find_appended(appended, encoding) : PWG_OK;
}

/* Bytes that are raw if the scanner is binary, and otherwise in base64. */
typedef struct byte_source {
    scanner in;
    uint32_t bits; /* decoded, and not yet taken */
    int bit_count;
} byte_source;

static int base64_digit(char c) {
    return c >= 'A' && c <= 'Z'   ? c - 'A'
           : c >= 'a' && c <= 'z' ? c - 'a' + 26
           : is_digit(c)          ? c - '0' + 52
           : c == '+'             ? 62
           : c == '/'             ? 63
                                  : -1;
}

/* Padding may come midway, as a header may be encoded apart from its data. */
static pwg_status decode_base64(byte_source *source, size_t count, char *bytes) {
    scanner *in = &source->in;
    for (const char *end = bytes + count; bytes < end; in->at++) {
        const int digit = in->at < in->end ? base64_digit(*in->at) : -1;
        if (digit >= 0) {
            source->bits = source->bits << 6 | (uint32_t)digit;
            source->bit_count += 6;
        } else if (in->at < in->end && *in->at == '=') {
            source->bit_count = 0;
        } else if (in->at == in->end || !is_space(*in->at)) {
            in->latest = (token){in->at, in->at < in->end};
            return SCAN_EXPECTED(in, "more base64 data");
        }
        if (source->bit_count >= 8) {
            source->bit_count -= 8;
            *bytes++ = (char)(source->bits >> source->bit_count);
        }
    }
    return PWG_OK;
}

static pwg_status take_bytes(vtu_encoding *encoding, byte_source *source, double count,
                             const char **bytes) {
    scanner *in = &source->in;
    SCAN_CHECK(in, count >= 0 && count <= (double)scan_remaining(in),
               "expected %.0f bytes of data, but only %zu are left", count, scan_remaining(in));
    if (in->binary) {
        *bytes = in->at;
        in->at += (size_t)count;
        return PWG_OK;
    }
    char *decoded = NULL;
    ARENA_NEW(&encoding->buffers, decoded, count);
    *bytes = decoded;
    return decode_base64(source, (size_t)count, decoded);
}

static double header_number(const vtu_encoding *encoding, const char *header, size_t i) {
    return number_decode(header + i * (size_t)encoding->header_type.size, encoding->header_type,
                         encoding->big_endian);
}

/* Arrays may share their appended bytes, so the limit is on all of them together. */
static pwg_status spend(vtu_encoding *encoding, const scanner *place, double size) {
    SCAN_CHECK(place, size >= 0 && size <= encoding->budget,
               "expected an array within the limit of %.0f unpacked bytes, found %.0f",
               encoding->budget, size);
    encoding->budget -= size;
    return memory_require(size, NULL, "an unpacked array");
}

static pwg_status inflate_block(const scanner *place, token packed, char *bytes, size_t size) {
#ifdef POLYWG_ZLIB
    uLongf made = size;
    const int result = uncompress((Bytef *)bytes, &made, (const Bytef *)packed.at, packed.length);
    PWG_CHECK(result != Z_MEM_ERROR, PWG_ERR_MEMORY, "out of memory");
    SCAN_CHECK(place, result == Z_OK && made == size,
               "expected zlib data that inflates to %zu bytes", size);
    return PWG_OK;
#else
    (void)place, (void)packed, (void)bytes, (void)size;
    return PWG_FAIL(PWG_ERR_UNSUPPORTED,
                    "a compressed .vtu needs zlib: install zlib1g-dev, and build polywg again");
#endif
}

/* The header: the number of blocks, their size, the last one's size or 0, and each packed size. */
static pwg_status take_compressed(vtu_encoding *encoding, byte_source *source, token *data) {
    PWG_CHECK(token_is(token_of(encoding->compressor), "vtkZLibDataCompressor"),
              PWG_ERR_UNSUPPORTED,
              "the compressor %s is not supported: save the file with zlib, or uncompressed",
              token_format(token_of(encoding->compressor)).text);
    const char *header = NULL, *sizes = NULL, *packed = NULL;
    char *bytes = NULL;
    PWG_TRY(take_bytes(encoding, source, 3 * encoding->header_type.size, &header));
    const double blocks = header_number(encoding, header, 0);
    const double full = header_number(encoding, header, 1),
                 part = header_number(encoding, header, 2);
    const double last = part > 0 ? part : full, total = blocks > 0 ? (blocks - 1) * full + last : 0;
    PWG_TRY(take_bytes(encoding, source, blocks * encoding->header_type.size, &sizes));
    PWG_TRY(spend(encoding, &source->in, total));
    ARENA_NEW(&encoding->buffers, bytes, total);
    *data = (token){bytes, (size_t)total};
    for (size_t b = 0; b < (size_t)blocks; b++) {
        const double packed_size = header_number(encoding, sizes, b);
        const size_t size = (size_t)(b + 1 < (size_t)blocks ? full : last);
        PWG_TRY(take_bytes(encoding, source, packed_size, &packed));
        PWG_TRY(inflate_block(&source->in, (token){packed, (size_t)packed_size}, bytes, size));
        bytes += size;
    }
    return PWG_OK;
}

static pwg_status take_plain(vtu_encoding *encoding, byte_source *source, token *data) {
    const char *header = NULL;
    PWG_TRY(take_bytes(encoding, source, encoding->header_type.size, &header));
    const double size = header_number(encoding, header, 0);
    PWG_TRY(take_bytes(encoding, source, size, &data->at));
    data->length = (size_t)size;
    return spend(encoding, &source->in, size);
}

static pwg_status read_binary(vtu_encoding *encoding, scanner in, number_type type, arena *scratch,
                              vtk_array *array) {
    byte_source source = {.in = in};
    token data;
    arena_reset(&encoding->buffers);
    PWG_TRY((encoding->compressor ? take_compressed : take_plain)(encoding, &source, &data));
    const size_t size = (size_t)type.size;
    SCAN_CHECK(&in, data.length % size == 0, "expected whole numbers of %zu bytes, found %zu bytes",
               size, data.length);
    PWG_TRY(scan_check_count(&in, "the number of values", (int64_t)(data.length / size), 0,
                             &array->count));
    PWG_TRY(memory_require((double)array->count * sizeof(double), NULL, "an unpacked array"));
    ARENA_NEW(scratch, array->values, array->count);
    for (pwg_index i = 0; i < array->count; i++)
        array->values[i] = number_decode(data.at + (size_t)i * size, type, encoding->big_endian);
    return PWG_OK;
}

static pwg_status read_text(scanner in, number_type type, arena *scratch, vtk_array *array) {
    int64_t count = 0;
    for (scanner ahead = in; scan_word(&ahead).length > 0;)
        count++;
    return vtk_array_scan(array, &in, type, count, scratch);
}

static pwg_status find_offset(const vtu_encoding *encoding, const xml_element *element,
                              scanner *in) {
    int64_t offset = 0;
    *in = encoding->appended;
    SCAN_CHECK(&element->text, in->at, "expected <AppendedData> for this array");
    PWG_TRY(xml_count(element, "offset", (int64_t)scan_remaining(in), &offset));
    in->at += offset;
    in->latest = (token){in->at, 0};
    return PWG_OK;
}

pwg_status vtu_read_array(vtu_encoding *encoding, const xml_element *element, arena *scratch,
                          vtk_array *array) {
    const char *name = xml_attribute(element, "Name");
    scanner in = element->text;
    number_type type;
    int64_t components = 1;
    SCAN_CHECK(&in, find_type(element, "type", &type), "expected a type such as Float64 or Int32");
    PWG_TRY(xml_count(element, "NumberOfComponents", INT32_MAX, &components));
    *array = (vtk_array){
        .name = name ? name : "", .components = (pwg_index)MAX(components, 1), .source = in};
    if (attribute_is(element, "format", "ascii") || !xml_attribute(element, "format"))
        return read_text(in, type, scratch, array);
    if (attribute_is(element, "format", "appended"))
        PWG_TRY(find_offset(encoding, element, &in));
    else
        SCAN_CHECK(&in, attribute_is(element, "format", "binary"),
                   "expected the format ascii, binary or appended");
    return read_binary(encoding, in, type, scratch, array);
}
