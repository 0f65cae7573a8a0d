#include "base/memory.h"
#include "plot/svg.h"

#include <math.h>

unsigned colour_mixed(unsigned from, unsigned to, double share) {
    unsigned mixed = 0;
    for (int shift = 0; shift < 24; shift += 8)
        mixed |= (unsigned)lround((1 - share) * (from >> shift & 255) + share * (to >> shift & 255))
                 << shift;
    return mixed;
}

/* Okabe and Ito's colours come first. Later rounds are darker. */
unsigned colour_of_series(int i) {
    static const unsigned COLOURS[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00,
                                       0x56B4E9, 0x6F42C1, 0x8C8C1A, 0x6E7781};
    return colour_mixed(COLOURS[i % LENGTH(COLOURS)], 0, 0.3 * (i / LENGTH(COLOURS) % 3));
}

static unsigned between_stops(const unsigned *stops, int count, double share) {
    const int i = MIN((int)(share * (count - 1)), count - 2);
    return colour_mixed(stops[i], stops[i + 1], share * (count - 1) - i);
}

/* Viridis, whose lightness grows evenly. */
unsigned colour_sequential(double share) {
    static const unsigned STOPS[] = {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C,
                                     0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725};
    return between_stops(STOPS, LENGTH(STOPS), share);
}

unsigned colour_diverging(double share) {
    static const unsigned STOPS[] = {0x173F80, 0x3A7FBF, 0xA3C8E3, 0xF7F7F5,
                                     0xF4B394, 0xD2573F, 0x851226};
    return between_stops(STOPS, LENGTH(STOPS), share);
}
