#include "solver/steady/steady_faces.h"

#include "numerics/channel/link.h"
#include "numerics/channel/structures_flow.h"
#include "numerics/section/section.h"

static CellState state_of(const Search *search, const Channel *channel, Cell cell)
{
    const LocalGrid *grid = search->grid;
    CellState state = cell_state_at(channel, site_at(grid, cell), search->water.area[cell],
                                    search->water.discharge[cell]);
    if (search->forcing.has_sources) {
        add_sources(channel, &state, splat(lateral_discharge(&search->forcing, search->grid, cell)),
                    search->forcing.rain * grid->dx * state.top_width);
    }
    return state;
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
    const FaceFlow flow = end_flow(&step, side, inflow, false);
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
    Passage room;
    const Passage *passage = find_passage(grid, face, 1, &state[LEFT], &state[RIGHT], &room);
    const LinkFlow solved = link_solve(&channel, &state[LEFT], &state[RIGHT], &link, passage);
    return (Passing){solved.discharge[0],
                     {solved.push[LEFT][0], solved.push[RIGHT][0]},
                     solved.unspent[0],
                     solved.coupled[0] != 0};
}

/* The march has yet to find the levels beside the cell, so the surface is taken to follow the bed.
 */
static double pull_on(const Search *search, Cell cell, double area, const Passing face[SIDES])
{
    const LocalGrid *grid = search->grid;
    const double *z = grid->z + cell;
    const Vec unspent[] = {splat(face[LEFT].unspent), splat(face[RIGHT].unspent)};
    const Vec fall[] = {splat(grid->g * (z[-1] - z[0])), splat(grid->g * (z[0] - z[1]))};
    return area * slope_pull(unspent, fall)[0];
}

double cell_force(const Search *search, Cell cell)
{
    const Channel channel = channel_of(search->grid, search->grid->form);
    const Passing face[] = {face_passing(search, cell), face_passing(search, cell + 1)};
    const CellState state = state_of(search, &channel, cell);
    return face[LEFT].push[RIGHT] - face[RIGHT].push[LEFT] +
           pull_on(search, cell, state.area[0], face) - state.own_friction[0];
}
