/* Line editing on the terminal, by libedit. */
#ifndef PWG_CLI_EDITOR_H
#define PWG_CLI_EDITOR_H

#include <stdbool.h>
#include <stddef.h>

typedef struct completion {
    const char *addition; /* to insert at the cursor, or NULL */
    const char *listing;  /* to show, or NULL */
} completion;

/* Gets the line up to the cursor. The texts must last until the next call. */
typedef completion (*editor_completer)(void *context, const char *line, size_t length);

/* False if there is no libedit. The other calls need an open editor, which lasts as long as the
 * program does. It holds the terminal only while it reads. */
bool editor_open(void);

/* The line, valid until the next call; NULL at the end of the input or after Ctrl-C. */
const char *editor_read(const char *prompt, editor_completer complete, void *context);

void editor_remember(const char *entry);

#endif
