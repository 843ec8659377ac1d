/* A survey's tables, read at the surface of the water in each cell of a vector. */
#ifndef AMERTA_NUMERICS_SECTION_TABLE_READING_H
#define AMERTA_NUMERICS_SECTION_TABLE_READING_H

#include <float.h>

#include "numerics/section/friction.h"
#include "numerics/section/survey_piece.h"

/* m2. Far below any wet area; keeps 0/0 out of dry cells. */
static const double NO_AREA = 1e-30;

/* The rest of a Wetted follows from these. */
typedef struct {
    Vec h, below, above;
    Fills stored, active, moving;
    StreamPiece stream[SIDES];
    Vec conveyance_offset, lower_critical;
} TableReading;

/* For the water that has this area and top width, and stands `rise` over the foot of its piece. */
INLINE void read_piece(const Sections *sections, const Pieces *pieces, Vec area, Vec width,
                       Vec rise, TableReading *at)
{
    at->h = pieces->from + rise;
    at->below = rise;
    at->above = pieces->to - at->h;
    at->stored = (Fills){area, width, pieces->stored.flare};
    at->active = sections->has_idle_water ? fills_advanced(pieces->active, rise) : at->stored;
    at->moving = fills_advanced(pieces->moving, rise);
#pragma GCC unroll 2
    for (Side side = LEFT; side < SIDES; side++) {
        const StreamPiece *stream = &pieces->stream[side];
        at->stream[side].fill = fills_advanced(stream->fill, rise);
        at->stream[side].perimeter = stream->perimeter + stream->perimeter_rate * rise;
        at->stream[side].perimeter_rate = stream->perimeter_rate;
    }
    at->conveyance_offset = pieces->conveyance_offset;
    at->lower_critical = pieces->lower_critical;
}

INLINE void read_at_area(const Sections *sections, const Pieces *pieces, Vec area, TableReading *at)
{
    const Fills *foot = &pieces->stored;
    const Vec extra = area - foot->area;
    const Vec width = vsqrt(positive_part(foot->width * foot->width + 4 * foot->flare * extra));
    read_piece(sections, pieces, area, width, 2 * extra / (foot->width + width + DBL_MIN), at);
}

INLINE void read_at_depth(const Sections *sections, const Pieces *pieces, Vec h, TableReading *at)
{
    const Vec rise = h - pieces->from;
    const Fills stored = fills_advanced(pieces->stored, rise);
    read_piece(sections, pieces, stored.area, stored.width, rise, at);
}

/* K, in units of the reference roughness, and dK/dh. */
typedef struct {
    Vec value, growth;
} ConveyanceSum;

INLINE bool has_conveyance(FrictionLaw law)
{
    return law != FRICTION_NONE && law != FRICTION_LINEAR;
}

INLINE ConveyanceSum conveyance_of(FrictionLaw law, const TableReading *at)
{
    const double power = law == FRICTION_MANNING ? 2.0 / 3 : 0.5; /* of the hydraulic radius */
    ConveyanceSum sum = {at->conveyance_offset, splat(0)};
    if (!has_conveyance(law)) {
        return sum;
    }
#pragma GCC unroll 2
    for (Side side = LEFT; side < SIDES; side++) {
        const StreamPiece *stream = &at->stream[side];
        const Vec area = stream->fill.area + NO_AREA;
        const Vec perimeter = stream->perimeter + NO_AREA;
        Vec radius;
        Vec speed;                     /* the radius to that power */
        if (law == FRICTION_MANNING) { /* with y = (A P^2)^(-1/3), neither needs a division */
            const Vec y = inverse_cube_root(area * (perimeter * perimeter));
            speed = area * y;
            radius = (speed * speed) * (y * perimeter);
        } else {
            radius = area / perimeter;
            speed = vsqrt(radius);
        }
        sum.value += area * speed;
        sum.growth +=
            speed * ((1 + power) * stream->fill.width - power * radius * stream->perimeter_rate);
    }
    return sum;
}

#endif
