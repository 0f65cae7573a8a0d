/* The bytes from a terminal on standard input, in a queue that can be looked into. */
#ifndef PWG_CLI_KEYBOARD_H
#define PWG_CLI_KEYBOARD_H

#include <stdbool.h>
#include <stddef.h>

enum {
    KEY_END = 4,     /* Ctrl-D */
    KEY_CLOSED = -1, /* the terminal is gone */
    KEY_NONE = -2,   /* nothing came for a moment, or a signal did */
};

/* The next byte, or one of the above. */
int keyboard_next(void);

/* What has been typed or pasted ahead. It stays in the queue, and has no terminator. */
const char *keyboard_ahead(size_t *length);

/* Call this when the terminal has stopped gathering lines, and with that, telling of Ctrl-D. */
void keyboard_went_raw(void);

/* Call this after the mark that begins a paste. It waits for the mark that ends it. */
void keyboard_take_paste(void);

/* Whether the last byte was part of such a paste. */
bool keyboard_pasting(void);

void keyboard_discard(void);

#endif
