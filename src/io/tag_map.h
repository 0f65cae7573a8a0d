/* Pairs of a file's tags and our indices. Tags may be sparse, and may repeat. */
#ifndef PWG_IO_TAG_MAP_H
#define PWG_IO_TAG_MAP_H

#include "base/memory.h"

typedef struct tagged {
    int64_t tag;
    pwg_index index;
} tagged;

typedef LIST(tagged) tag_map;

pwg_status tags_add(tag_map *map, int64_t tag, pwg_index index);
void tags_sort(tag_map *map);

/* The first pair of a sorted map that has this tag, or NULL. */
const tagged *tags_find(const tag_map *map, int64_t tag);

/* The pair after this one if it has the same tag, or NULL. */
const tagged *tags_next(const tag_map *map, const tagged *pair);

#endif
