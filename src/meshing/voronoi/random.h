/* Repeatable random numbers by SplitMix64, whose whole state is a counter. */
#ifndef PWG_MESHING_VORONOI_RANDOM_H
#define PWG_MESHING_VORONOI_RANDOM_H

#include <stdint.h>

static inline uint64_t random_bits(uint64_t *state) {
    uint64_t bits = *state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

/* Uniform between 0 and 1, and neither of them. */
static inline double random_share(uint64_t *state) {
    return ((double)(random_bits(state) >> 12) + 0.5) * 0x1p-52;
}

#endif
