#include "io/tag_map.h"

pwg_status tags_add(tag_map *map, int64_t tag, pwg_index index) {
    LIST_PUSH(*map, (tagged){tag, index});
    return PWG_OK;
}

static int compare_pairs(const void *a, const void *b) {
    const tagged *left = a, *right = b;
    if (left->tag != right->tag)
        return left->tag < right->tag ? -1 : 1;
    return (left->index > right->index) - (left->index < right->index);
}

void tags_sort(tag_map *map) {
    pwg_index sorted = 1;
    while (sorted < map->count && compare_pairs(&map->at[sorted - 1], &map->at[sorted]) <= 0)
        sorted++;
    if (sorted < map->count)
        qsort(map->at, (size_t)map->count, sizeof *map->at, compare_pairs);
}

const tagged *tags_find(const tag_map *map, int64_t tag) {
    /* Most files count 1, 2, 3, which needs no search. */
    if (tag > 1 && tag <= map->count && map->at[tag - 1].tag == tag && map->at[tag - 2].tag < tag)
        return &map->at[tag - 1];
    pwg_index low = 0, high = map->count;
    while (low < high) {
        const pwg_index middle = low + (high - low) / 2;
        if (map->at[middle].tag < tag)
            low = middle + 1;
        else
            high = middle;
    }
    return low < map->count && map->at[low].tag == tag ? &map->at[low] : NULL;
}

const tagged *tags_next(const tag_map *map, const tagged *pair) {
    return pair + 1 < map->at + map->count && pair[1].tag == pair->tag ? pair + 1 : NULL;
}
