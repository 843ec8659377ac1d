#include "numerics/channel/works_flow.h"

#include "numerics/channel/works.h"

/* The first that is not before this face of the grid, or one past the last. */
static const Structure *structure_from(const Works *works, int64_t face)
{
    size_t low = 0;
    for (size_t high = works->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (works->structures[middle].face < face) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return works->structures + low;
}

/* Whether the face beyond an end is the image of a structure's. */
static bool has_image(const Works *works, const Reach *reach, Side side)
{
    const BoundaryKind kind = reach->end[side].kind;
    const bool is_first = (side == LEFT) == (kind == BOUNDARY_WALL);
    return (kind == BOUNDARY_WALL || kind == BOUNDARY_PERIODIC) &&
           (is_first ? works->structures[0].face == 1
                     : works->structures[works->count - 1].face == reach->nx - 1);
}

Cell works_next_face(const Step *step, Cell face)
{
    const Works *works = step->forcing.works;
    const Reach *reach = step->reach;
    const int64_t index = reach->first + face;
    if (works->count == 0 || index > reach->nx + 1) {
        return PTRDIFF_MAX;
    }
    if (index < 0 && has_image(works, reach, LEFT)) {
        return -1 - reach->first;
    }
    const Structure *next = structure_from(works, index);
    if (next < works->structures + works->count) {
        return next->face - reach->first;
    }
    return has_image(works, reach, RIGHT) ? reach->nx + 1 - reach->first : PTRDIFF_MAX;
}

void works_flow(const Step *step, Cell face, const double inflow[SIDES], bool is_own,
                FaceFlow flow[SIDES])
{
    const Works *works = step->forcing.works;
    const Reach *reach = step->reach;
    const Structure *structure = structure_from(works, reach->first + face);
    const HalfCell half[] = {
        half_cell_of(reach, step->now, face - 1, RIGHT, structure->site[LEFT], inflow[LEFT]),
        half_cell_of(reach, step->now, face, LEFT, structure->site[RIGHT], inflow[RIGHT])};
    const StructureFlow found = structure_between(&structure->outlets, half);
    flow[LEFT] = found.side[LEFT];
    flow[RIGHT] = found.side[RIGHT];
    if (is_own && structure->face == works->dam_face) {
        works->passage->breach_share = found.breach_share;
    }
}

FaceFlow works_pool_flow(const Step *step, double inflow, bool is_own)
{
    const Works *works = step->forcing.works;
    const Reach *reach = step->reach;
    const HalfCell half = half_cell_of(reach, step->now, 0, LEFT, reach->end[LEFT].site, inflow);
    const StructureFlow found = structure_below_pool(works->pool_dam, &works->pool, &half);
    if (is_own) {
        works->passage->breach_share = found.breach_share;
    }
    return found.side[RIGHT];
}

void works_note_transfers(const Step *step, Cell first, int count, const double *areas)
{
    const Works *works = step->forcing.works;
    const int64_t i = works->dam_face - step->reach->first - first;
    if (works->dam_face >= 0 && i >= 0 && i < count) {
        works->passage->volume = areas[i] * step->reach->dx;
    }
}
