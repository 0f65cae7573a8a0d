/* Pieces of text, and the numbers that they spell. Nothing here depends on the locale. */
#ifndef PWG_IO_TOKEN_H
#define PWG_IO_TOKEN_H

#include "base/arena.h"

typedef struct token {
    const char *at;
    size_t length;
} token;

static inline bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

static inline bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline token token_after(token word, size_t count) {
    return (token){word.at + count, word.length - count};
}

token token_of(const char *text);

/* These ignore the case of ASCII letters. */
bool token_is(token word, const char *text);
bool token_starts_with(token word, const char *text);
bool token_ends_with(token word, const char *text);

/* Each is false unless the whole word is such a number. A real may have one of Fortran's exponents,
 * or be `nan` or `inf`. */
bool token_to_integer(token word, int64_t *value);
bool token_to_real(token word, double *value);

pwg_status token_copy(token word, arena *scratch, char **text);

/* The start of the word, with '?' for each byte that is not printable ASCII, for messages. */
typedef struct token_text {
    char text[44];
} token_text;
token_text token_format(token word);

#endif
