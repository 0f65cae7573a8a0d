/* Checked allocation, growing lists and reference counts. Memory goes back through free(). */
#ifndef PWG_BASE_MEMORY_H
#define PWG_BASE_MEMORY_H

#include "base/status.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

/* Zeroed memory, or NULL with the message set. */
void *memory_new(size_t count, size_t size);

/* The same, not zeroed. */
void *memory_take(size_t count, size_t size);

/* Sets `pointer` to `count` zeroed elements, or returns from the caller. */
#define PWG_NEW(pointer, count)                                                                    \
    do {                                                                                           \
        (pointer) = memory_new((size_t)(count), sizeof *(pointer));                                \
        if (!(pointer))                                                                            \
            return PWG_ERR_MEMORY;                                                                 \
    } while (0)

pwg_status memory_copy_text(const char *text, char **copy);

/* An array that grows. All zero is the empty list. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *at; /* NOLINT(bugprone-macro-parentheses): a type */                                 \
        pwg_index count, capacity;                                                                 \
    }

/* The array with room for `needed` elements, or NULL with the message set and the array intact. */
void *memory_grow(void *array, pwg_index *capacity, pwg_size needed, size_t size);

#define LIST_RESERVE(list, needed)                                                                 \
    do {                                                                                           \
        if (!(list).at || (pwg_size)(needed) > (list).capacity) {                                  \
            void *grown_ = memory_grow((list).at, &(list).capacity, needed, sizeof *(list).at);    \
            if (!grown_)                                                                           \
                return PWG_ERR_MEMORY;                                                             \
            (list).at = grown_;                                                                    \
        }                                                                                          \
    } while (0)

#define LIST_PUSH(list, ...)                                                                       \
    do {                                                                                           \
        LIST_RESERVE(list, (pwg_size)(list).count + 1);                                            \
        (list).at[(list).count] = (__VA_ARGS__);                                                   \
        (list).count++;                                                                            \
    } while (0)

/* The references to an object beyond the first, so that zeroed memory has one owner. */
typedef atomic_int reference_count;

/* Sharing an object does not change it, so this takes a pointer to const. */
static inline void reference_add(const reference_count *count) {
    atomic_fetch_add((reference_count *)count, 1);
}

/* True when that was the last one. */
static inline bool reference_drop(reference_count *count) {
    return atomic_fetch_sub(count, 1) == 0;
}

#endif
