#include "numerics/channel/structures_flow.h"

#include "base/sorted.h"
#include "numerics/channel/boundary.h"
#include "numerics/channel/structures_step.h"

/* The first that is not before this face of the grid, or one past the last. */
static const Structure *structure_from(const Structures *structures, int64_t face)
{
    const Structure *list = structures->list;
    return list + count_before(&list->face, sizeof *list, structures->count, face);
}

/* Whether the face beyond an end is the image of a structure's. */
static bool has_image(const Structures *structures, const LocalGrid *grid, Side side)
{
    const BoundaryKind kind = grid->end[side].kind;
    const bool is_first = (side == LEFT) == (kind == BOUNDARY_WALL);
    return (kind == BOUNDARY_WALL || kind == BOUNDARY_PERIODIC) &&
           (is_first ? structures->list[0].face == 1
                     : structures->list[structures->count - 1].face == grid->nx - 1);
}

Cell structures_next_face(const Step *step, Cell face)
{
    const Structures *structures = step->forcing.structures;
    const LocalGrid *grid = step->grid;
    const int64_t index = grid->first + face;
    if (structures->count == 0 || index > grid->nx + 1) {
        return PTRDIFF_MAX;
    }
    if (index < 0 && has_image(structures, grid, LEFT)) {
        return -1 - grid->first;
    }
    const Structure *next = structure_from(structures, index);
    if (next < structures->list + structures->count) {
        return next->face - grid->first;
    }
    return has_image(structures, grid, RIGHT) ? grid->nx + 1 - grid->first : PTRDIFF_MAX;
}

void structures_flow(const Step *step, Cell face, const double inflow[SIDES], bool is_own,
                     FaceFlow flow[SIDES])
{
    const Structures *structures = step->forcing.structures;
    const LocalGrid *grid = step->grid;
    const Structure *structure = structure_from(structures, grid->first + face);
    HalfCell half[] = {
        half_cell_of(grid, step->now, face - 1, RIGHT, structure->site[LEFT], inflow[LEFT]),
        half_cell_of(grid, step->now, face, LEFT, structure->site[RIGHT], inflow[RIGHT])};
    half[LEFT].length = structure->approach[LEFT];
    half[RIGHT].length = structure->approach[RIGHT];
    const StructureFlow found = structure_between(&structure->openings, half);
    flow[LEFT] = found.side[LEFT];
    flow[RIGHT] = found.side[RIGHT];
    if (is_own && structure->face == structures->dam_face) {
        structures->passage->breach = found.breach;
    }
}

static FaceFlow pool_flow(const Step *step, double inflow, bool is_own)
{
    const Structures *structures = step->forcing.structures;
    const LocalGrid *grid = step->grid;
    const HalfCell half = half_cell_of(grid, step->now, 0, LEFT, grid->end[LEFT].site, inflow);
    const StructureFlow found =
        structure_below_pool(structures->pool_dam, &structures->pool, &half);
    if (is_own) {
        structures->passage->breach = found.breach;
    }
    return found.side[RIGHT];
}

FaceFlow end_flow(const Step *step, Side side, double inflow, bool is_own)
{
    return step->grid->end[side].kind == BOUNDARY_RESERVOIR
               ? pool_flow(step, inflow, is_own)
               : boundary_flow(step->grid, side, step->forcing.end[side], step->now, inflow);
}

void structures_note_transfers(const Step *step, Cell first, int count, const double *areas)
{
    const Structures *structures = step->forcing.structures;
    const int64_t i = structures->dam_face - step->grid->first - first;
    if (structures->dam_face >= 0 && i >= 0 && i < count) {
        structures->passage->volume = areas[i] * step->grid->dx;
    }
}
