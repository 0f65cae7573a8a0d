#include "io/vtu_encode.h"
#include "base/parallel.h"

#ifdef POLYWG_ZLIB
#include <zlib.h>
#endif

enum { TEXT_SIZE = 1 << 14 };

typedef struct base64_sink {
    FILE *file;
    uint32_t bits; /* of the bytes that are not yet a group of three */
    int byte_count;
    size_t used;
    char text[TEXT_SIZE];
} base64_sink;

static inline void put_group(base64_sink *sink, uint32_t bits) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    if (sink->used == TEXT_SIZE) {
        fwrite(sink->text, 1, TEXT_SIZE, sink->file);
        sink->used = 0;
    }
    char *text = sink->text + sink->used;
    sink->used += 4;
    for (int i = 0; i < 4; i++)
        text[i] = DIGITS[bits >> (18 - 6 * i) & 63];
}

static void put_bytes(base64_sink *sink, const void *bytes, size_t size) {
    const unsigned char *at = bytes, *end = at + size;
    while (at < end) {
        if (sink->byte_count == 0 && end - at >= 3) {
            put_group(sink, (uint32_t)(at[0] << 16 | at[1] << 8 | at[2]));
            at += 3;
            continue;
        }
        sink->bits = sink->bits << 8 | *at++;
        sink->byte_count = (sink->byte_count + 1) % 3;
        if (sink->byte_count == 0)
            put_group(sink, sink->bits);
    }
}

static void finish(base64_sink *sink) {
    const int missing = (3 - sink->byte_count) % 3;
    if (missing > 0)
        put_group(sink, sink->bits << 8 * missing);
    fwrite(sink->text, 1, sink->used - (size_t)missing, sink->file);
    fwrite("==", 1, (size_t)missing, sink->file);
    sink->used = 0;
    sink->byte_count = 0;
}

#ifdef POLYWG_ZLIB

/* Blocks of a fixed size are compressed apart, so the threads have no say in the result. */
enum { BLOCK_SIZE = 1 << 17, HEADER_START = 3 };

typedef struct compression {
    const unsigned char *bytes;
    size_t size, room; /* of all the input, and for each block's output */
    unsigned char *blocks;
    uint64_t
        *header; /* the count, the size of a block, that of a shorter last, each one's output */
} compression;

static pwg_status compress_block(void *context, pwg_index b, arena *scratch) {
    const compression *work = context;
    const size_t first = (size_t)b * BLOCK_SIZE;
    uLongf length = work->room;
    (void)scratch;
    const int result =
        compress2(work->blocks + (size_t)b * work->room, &length, work->bytes + first,
                  MIN(work->size - first, BLOCK_SIZE), Z_BEST_SPEED);
    PWG_CHECK(result == Z_OK, PWG_ERR_MEMORY, "out of memory");
    work->header[HEADER_START + b] = length;
    return PWG_OK;
}

static pwg_status put_compressed(base64_sink *sink, const void *bytes, size_t size,
                                 arena *scratch) {
    const size_t count = (size + BLOCK_SIZE - 1) / BLOCK_SIZE;
    compression work = {bytes, size, compressBound(MIN(size, BLOCK_SIZE)), NULL, NULL};
    ARENA_NEW(scratch, work.blocks, count * work.room);
    ARENA_NEW(scratch, work.header, HEADER_START + count);
    work.header[0] = count;
    work.header[1] = BLOCK_SIZE;
    work.header[2] = size % BLOCK_SIZE;
    PWG_TRY(parallel_for((pwg_index)count, 1, compress_block, &work));
    put_bytes(sink, work.header, (HEADER_START + count) * sizeof *work.header);
    finish(sink);
    for (size_t b = 0; b < count; b++)
        put_bytes(sink, work.blocks + b * work.room, work.header[HEADER_START + b]);
    finish(sink);
    return PWG_OK;
}

bool vtu_can_compress(void) {
    return true;
}

#else

bool vtu_can_compress(void) {
    return false;
}

#endif

pwg_status vtu_encode(FILE *file, const void *bytes, size_t size, bool compress, arena *scratch) {
    base64_sink sink = {.file = file};
#ifdef POLYWG_ZLIB
    if (compress)
        return put_compressed(&sink, bytes, size, scratch);
#else
    (void)compress;
    (void)scratch;
#endif
    put_bytes(&sink, &(uint64_t){size}, sizeof(uint64_t));
    put_bytes(&sink, bytes, size);
    finish(&sink);
    return PWG_OK;
}
