#include "io/input.h"
#include "base/memory_limit.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static pwg_status cannot_read(void) {
    PWG_CHECK(errno != ENOMEM, PWG_ERR_MEMORY, "out of memory: cannot read the file");
    return PWG_FAIL(PWG_ERR_FILE, "cannot read the file: %s", strerror(errno));
}

/* A pipe does not tell its size, so the buffer may have to grow. */
static pwg_status read_all(FILE *stream, input_file *file) {
    struct stat about;
    if (fstat(fileno(stream), &about) != 0)
        return cannot_read();
    PWG_CHECK(S_ISREG(about.st_mode) || S_ISFIFO(about.st_mode), PWG_ERR_FILE,
              "this is a %s, not a file", S_ISDIR(about.st_mode) ? "folder" : "device");
    for (size_t room = (size_t)about.st_size + 1; !feof(stream); room = 2 * room + 4096) {
        PWG_TRY(memory_require((double)(room - file->size), NULL, "the file"));
        char *grown = realloc(file->bytes, room);
        PWG_CHECK(grown, PWG_ERR_MEMORY, "out of memory: the file needs %.3g MB",
                  (double)room / 1e6);
        file->bytes = grown;
        file->size += fread(grown + file->size, 1, room - file->size, stream);
        if (ferror(stream))
            return cannot_read();
    }
    return PWG_OK;
}

static char *put_utf8(char *out, uint32_t code) {
    static const uint32_t LEAD[] = {0, 0xC0, 0xE0, 0xF0};
    const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(LEAD[tail] | code >> 6 * tail);
    for (int i = tail - 1; i >= 0; i--)
        *out++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    return out;
}

static uint32_t utf16_unit(const input_file *file, size_t i, bool big_endian) {
    const unsigned char *pair = (const unsigned char *)file->bytes + 2 * i;
    return (uint32_t)pair[!big_endian] << 8 | pair[big_endian];
}

static pwg_status recode_utf16(input_file *file, bool big_endian) {
    const size_t units = file->size / 2;
    PWG_CHECK(file->size % 2 == 0, PWG_ERR_FORMAT,
              "offset %zu: expected the rest of a UTF-16 character", file->size);
    char *text = NULL;
    PWG_NEW(text, 3 * units);
    char *out = text;
    for (size_t i = 0; i < units; i++) {
        uint32_t code = utf16_unit(file, i, big_endian);
        if (code >> 10 == 0xD800 >> 10 && i + 1 < units)
            code = 0x10000 + ((code & 0x3FF) << 10 | (utf16_unit(file, ++i, big_endian) & 0x3FF));
        out = put_utf8(out, code);
    }
    free(file->bytes);
    *file = (input_file){text, (size_t)(out - text), true};
    return PWG_OK;
}

static bool starts_with(const input_file *file, const char *mark) {
    return file->size >= strlen(mark) && memcmp(file->bytes, mark, strlen(mark)) == 0;
}

/* Every format starts with ASCII, so UTF-16 shows by its zero bytes even without a mark. */
static pwg_status decode(input_file *file) {
    const char *b = file->bytes;
    if (starts_with(file, "\xFF\xFE") || (file->size >= 4 && b[0] && !b[1] && b[2] && !b[3]))
        PWG_TRY(recode_utf16(file, false));
    else if (starts_with(file, "\xFE\xFF") || (file->size >= 4 && !b[0] && b[1] && !b[2] && b[3]))
        PWG_TRY(recode_utf16(file, true));
    if (starts_with(file, "\xEF\xBB\xBF")) {
        file->size -= 3;
        memmove(file->bytes, file->bytes + 3, file->size);
    }
    return PWG_OK;
}

pwg_status input_read(const char *path, input_file *file) {
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return cannot_read();
    const pwg_status status = read_all(stream, file);
    fclose(stream);
    return status == PWG_OK ? decode(file) : status;
}
