#include "cli/keyboard.h"
#include "cli/cli.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK = 4096, MOMENT_MS = 100, MOMENTS_TO_END_PASTE = 20 };

static const char PASTE_END[] = "\033[201~";

static struct {
    char *bytes;
    size_t first, end, capacity, paste_end;
    bool closed;
} queue;

static bool make_room(void) {
    if (queue.end + BLOCK <= queue.capacity)
        return true;
    const size_t capacity = 2 * queue.capacity + BLOCK;
    char *bytes = realloc(queue.bytes, capacity);
    if (bytes) {
        queue.bytes = bytes;
        queue.capacity = capacity;
    }
    return bytes != NULL;
}

/* False if nothing was added. What follows a Ctrl-C waits until that has been dealt with. */
static bool fill(int milliseconds) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    if (queue.closed || poll(&input, 1, milliseconds) <= 0 || interrupt_pending() || !make_room())
        return false;
    const ssize_t count = read(STDIN_FILENO, queue.bytes + queue.end, BLOCK);
    if (count > 0)
        queue.end += (size_t)count;
    else if (count == 0 && input.revents == POLLIN)
        queue.bytes[queue.end++] = KEY_END;
    else
        queue.closed = count == 0 || (errno != EINTR && errno != EAGAIN);
    return count >= 0 && !queue.closed;
}

void keyboard_discard(void) {
    queue.first = queue.end = queue.paste_end = 0;
}

int keyboard_next(void) {
    if (queue.first == queue.end) {
        keyboard_discard();
        if (!fill(MOMENT_MS))
            return queue.closed ? KEY_CLOSED : KEY_NONE;
    }
    return (unsigned char)queue.bytes[queue.first++];
}

const char *keyboard_ahead(size_t *length) {
    while (queue.end - queue.first < BLOCK && fill(0))
        continue;
    *length = queue.end - queue.first;
    return *length > 0 ? queue.bytes + queue.first : "";
}

/* The terminal has kept each Ctrl-D that was typed ahead as a zero. */
void keyboard_went_raw(void) {
    const size_t known = queue.end;
    fill(0);
    for (size_t i = known; i < queue.end; i++)
        if (queue.bytes[i] == '\0')
            queue.bytes[i] = KEY_END;
}

void keyboard_take_paste(void) {
    const size_t mark = strlen(PASTE_END);
    size_t at = queue.first;
    for (int idle = 0; idle < MOMENTS_TO_END_PASTE && !interrupt_pending();
         idle = fill(MOMENT_MS) ? 0 : idle + 1)
        for (; at + mark <= queue.end; at++)
            if (memcmp(queue.bytes + at, PASTE_END, mark) == 0) {
                queue.end -= mark;
                memmove(queue.bytes + at, queue.bytes + at + mark, queue.end - at);
                queue.paste_end = at;
                return;
            }
}

bool keyboard_pasting(void) {
    return queue.paste_end > 0 && queue.first <= queue.paste_end;
}
