/* Reads words and numbers from text or binary data. A failure gives the line or offset, and `what`
 * was expected there. A copy of a scanner looks ahead without moving the original. */
#ifndef PWG_IO_SCANNER_H
#define PWG_IO_SCANNER_H

#include "base/jagged.h"
#include "base/vec3.h"
#include "io/token.h"

/* How binary data stores a number. */
typedef struct number_type {
    enum { NUMBER_SIGNED, NUMBER_UNSIGNED, NUMBER_REAL } kind;
    int size;
} number_type;

#define TYPE_INT32 ((number_type){NUMBER_SIGNED, 4})
#define TYPE_DOUBLE ((number_type){NUMBER_REAL, 8})

typedef struct scanner {
    const char *start, *at, *end;
    token latest;     /* the item that a failure is about */
    const char *part; /* what `end` is the end of, if not of the file */
    bool comments;    /* '#' hides the rest of its line */
    bool binary;      /* the scan_stored functions read bytes, and places are offsets */
    bool big_endian;
} scanner;

scanner scanner_of(const char *bytes, size_t size);

static inline size_t scan_remaining(const scanner *in) {
    return (size_t)(in->end - in->at);
}

/* Puts the place of the latest item in front of the message. */
void scan_locate(const scanner *in);

#define SCAN_FAIL(in, ...) (status_format(__VA_ARGS__), scan_locate(in), (pwg_status)PWG_ERR_FORMAT)

#define SCAN_CHECK(in, condition, ...)                                                             \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return SCAN_FAIL(in, __VA_ARGS__);                                                     \
    } while (0)

/* "line 3: expected WHAT, found 'the latest item'" */
void scan_complain(const scanner *in, const char *what);
#define SCAN_EXPECTED(in, what) (scan_complain(in, what), (pwg_status)PWG_ERR_FORMAT)

/* The next word, on this line or a later one. It is empty at the end. */
token scan_word(scanner *in);
token scan_peek(const scanner *in);

/* The rest of this line, without the space around it. The scanner moves to the next line. */
token scan_line(scanner *in);
bool scan_line_has_more(const scanner *in);

/* Takes the next word if it is this one, in any letter case. */
bool scan_accept(scanner *in, const char *keyword);
pwg_status scan_keyword(scanner *in, const char *keyword);
pwg_status scan_end(scanner *in);

pwg_status scan_integer(scanner *in, const char *what, int64_t *value);
pwg_status scan_real(scanner *in, const char *what, double *value);

/* These read words in a text file, and numbers of this type in a binary one. */
pwg_status scan_stored_integer(scanner *in, number_type type, const char *what, int64_t *value);
pwg_status scan_stored_real(scanner *in, number_type type, const char *what, double *value);
pwg_status scan_skip(scanner *in, number_type type, int64_t count, const char *what);

/* `dim` finite coordinates, which are doubles in a binary file. */
pwg_status scan_point(scanner *in, int dim, vec3 *point);

/* A count is refused if the rest of the file is too short for as many items of `least_bytes`. */
pwg_status scan_check_count(const scanner *in, const char *what, int64_t claimed,
                            size_t least_bytes, pwg_index *count);
pwg_status scan_count(scanner *in, const char *what, size_t least_bytes, pwg_index *count);
pwg_status scan_stored_count(scanner *in, number_type type, const char *what, size_t least_bytes,
                             pwg_index *count);

/* How a file numbers its vertices or faces. */
typedef struct numbering {
    const char *what;
    pwg_index first, count;
} numbering;

/* Each gives indices from 0. A row is a count, and then as many numbers. */
pwg_status scan_index(scanner *in, numbering range, pwg_index *index);
pwg_status scan_row(scanner *in, numbering range, index_list *row);

double number_decode(const char *bytes, number_type type, bool big_endian);

#endif
