#include "solver/steady/steady_faces.h"

#include "numerics/channel/boundary.h"
#include "numerics/channel/link.h"
#include "numerics/channel/narrows.h"
#include "numerics/channel/structures_flow.h"
#include "numerics/section/section.h"

static CellState state_of(const Search *search, const Channel *channel, Cell cell)
{
    const LocalGrid *grid = search->grid;
    CellState state = cell_state_at(channel, site_at(grid, cell), search->water.area[cell],
                                    search->water.discharge[cell]);
    if (search->forcing.has_sources) {
        state.inflow = carried_inflow(&state, splat(search_inflow(search, cell)),
                                      search->forcing.rain * grid->dx * state.width);
        state.resistance = resistance_with_inflow(channel, &state, state.inflow);
    }
    return state;
}

static Passage passage_of(const LocalGrid *grid, const Narrows *narrows,
                          const CellState state[SIDES])
{
    Approach water[SIDES];
    for (Side side = LEFT; side < SIDES; side++) {
        const CellState *cell = &state[side];
        water[side] = (Approach){site_at(grid, narrows->face - (side == LEFT)),
                                 cell->eta[0],
                                 cell->area[0],
                                 cell->width[0],
                                 cell->c[0],
                                 side == LEFT ? cell->u[0] : -cell->u[0]};
    }
    Passage passage = {.impact = splat(IMPACT_LOSS * narrows->abruptness)};
    for (Side side = LEFT; side < SIDES; side++) {
        const Squeeze squeeze = narrows_squeeze(grid, narrows, &water[side], &water[RIGHT - side]);
        passage.most[side] = splat(squeeze.most);
        passage.loss[side] = splat(squeeze.loss);
        passage.jet_area[side] = splat(squeeze.jet_area);
    }
    return passage;
}

static Step step_of(const Search *search)
{
    return (Step){.grid = search->grid, .now = search->water, .forcing = search->forcing};
}

static Passing through_end(const Search *search, const Channel *channel, Side side)
{
    const LocalGrid *grid = search->grid;
    const double inflow = state_of(search, channel, side == LEFT ? 0 : grid->cells - 1).inflow[0];
    const Step step = step_of(search);
    const FaceFlow flow =
        grid->end[side].kind == BOUNDARY_RESERVOIR
            ? structures_pool_flow(&step, inflow, false)
            : boundary_flow(grid, side, search->forcing.end[side], search->water, inflow);
    return (Passing){.discharge = side == LEFT ? -flow.discharge : flow.discharge,
                     .push = {flow.push, flow.push}};
}

Passing face_passing(const Search *search, Cell face)
{
    const LocalGrid *grid = search->grid;
    const Channel channel = channel_of(grid, grid->form);
    if (grid->first + face == 0 || grid->first + face == grid->nx) {
        return through_end(search, &channel, grid->first + face == 0 ? LEFT : RIGHT);
    }
    const CellState state[] = {state_of(search, &channel, face - 1),
                               state_of(search, &channel, face)};
    const Step step = step_of(search);
    if (step.forcing.structures && structures_next_face(&step, face) == face) {
        FaceFlow flow[SIDES];
        structures_flow(&step, face, (double[]){state[LEFT].inflow[0], state[RIGHT].inflow[0]},
                        false, flow);
        return (Passing){.discharge = flow[LEFT].discharge,
                         .push = {flow[LEFT].push, flow[RIGHT].push}};
    }
    const Link link = link_of(&channel, &state[LEFT], &state[RIGHT]);
    const Narrows *narrows = narrows_on(grid, face);
    const Passage passage = narrows ? passage_of(grid, narrows, state) : (Passage){0};
    const Crossing crossing =
        link_solve(&channel, &state[LEFT], &state[RIGHT], &link, narrows ? &passage : NULL);
    return (Passing){crossing.discharge[0],
                     {crossing.push[LEFT][0], crossing.push[RIGHT][0]},
                     crossing.unspent[0],
                     crossing.joined[0] != 0};
}

/* The kernel's pull_of_slope, for a surface that falls on with the bed. */
static double pull_on(const Search *search, Cell cell, const Passing face[SIDES])
{
    const LocalGrid *grid = search->grid;
    const double *z = grid->z + cell;
    const double rightward =
        fmin(face[LEFT].unspent, 0.5 * (face[RIGHT].unspent + grid->g * (z[0] - z[1])));
    const double leftward =
        fmax(face[RIGHT].unspent, 0.5 * (face[LEFT].unspent + grid->g * (z[-1] - z[0])));
    return search->water.area[cell] * (fmax(rightward, 0) + fmin(leftward, 0));
}

double cell_force(const Search *search, Cell cell)
{
    const Channel channel = channel_of(search->grid, search->grid->form);
    const Passing face[] = {face_passing(search, cell), face_passing(search, cell + 1)};
    return face[LEFT].push[RIGHT] - face[RIGHT].push[LEFT] + pull_on(search, cell, face) -
           state_of(search, &channel, cell).own_friction[0];
}

double face_sill(const Search *search, Cell face)
{
    double sill = -INFINITY;
    const Narrows *narrows = narrows_on(search->grid, face);
    for (size_t k = 0; narrows && k < narrows->throat_count; k++) {
        sill = fmax(sill, narrows->throats[k].z);
    }
    for (size_t k = 0; k < search->c->structure_count; k++) {
        const CaseStructure *structure = &search->c->structures[k];
        if (structure->face == search->grid->first + face && structure->kind != STRUCTURE_LOSS) {
            const bool is_shut =
                structure->kind == STRUCTURE_GATE && polyline_value(&structure->opening, 0) <= 0;
            sill = is_shut ? INFINITY : fmax(sill, structure->level);
        }
    }
    return sill;
}
