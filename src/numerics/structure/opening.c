#include "numerics/structure/opening.h"

#include <assert.h>
#include <math.h>

void openings_add(Openings *openings, Opening opening)
{
    assert(openings->count < MOST_OPENINGS);
    openings->of[openings->count++] = opening;
}

double lowest_floor(const Openings *openings)
{
    double lowest = INFINITY;
    for (const Opening *at = openings->of; at < openings->of + openings->count; at++) {
        lowest = at->kind == OPENING_SPILLWAY ? lowest : fmin(lowest, at->floor);
    }
    return lowest;
}
