#include "numerics/channel/half_cell.h"

#include "base/root.h"
#include "numerics/channel/link.h"
#include "numerics/channel/narrows.h"
#include "numerics/section/section.h"

HalfCell half_cell_of(const LocalGrid *grid, Field field, Cell cell, Side side, Site face,
                      double inflow)
{
    const Cell index = side == LEFT ? cell : cell + 1;
    const bool is_end = (index + grid->first) % grid->nx == 0;
    HalfCell half = {.grid = grid,
                     .channel = channel_of(grid, grid->form),
                     .centre = site_at(grid, cell),
                     .face = face,
                     .narrows = is_end ? narrows_on(grid, index) : NULL};
    const double discharge = side == LEFT ? 0 - field.discharge[cell] : field.discharge[cell];
    half.cell = cell_state_at(&half.channel, half.centre, field.area[cell], discharge);
    half.cell.inflow = splat(inflow);
    return half;
}

double half_cell_delivery(const HalfCell *half)
{
    const CellState *cell = &half->cell;
    const double most = delivery(cell, RIGHT)[0];
    if (!half->narrows) {
        return most;
    }
    const Approach from = approach_of(cell, 0, RIGHT);
    return fmin(most, narrows_squeeze(half->grid, half->narrows, &from, &from).most);
}

/* Of the depth: a head that is left over by the rounding of a root. */
static const double BALANCED = 1e-9;

/* A state on the face, and its link with the cell. */
typedef struct {
    CellState beyond;
    Link link;
    double surplus; /* g times the head that is left over, outwards */
    double cleared; /* the clearance of the side that the water flows to */
} FaceTrial;

static FaceTrial try_state(const HalfCell *half, double h, double discharge)
{
    const Channel *channel = &half->channel;
    const double area = section_filled(half->grid, half->face, h).area;
    FaceTrial trial = {.beyond = cell_state_at(channel, half->face, area, discharge)};
    trial.link = link_of_states(channel, &half->cell, &trial.beyond, false);
    const HeadLoss loss = head_loss(channel, &half->cell, &trial.beyond, &trial.link,
                                    splat(discharge) > 0, 0.5, splat(0));
    trial.surplus = (trial.link.drive - head_taken(loss, splat(discharge)))[0];
    trial.cleared =
        (discharge > 0 ? clearance(channel, &half->cell, &trial.beyond, RIGHT, &trial.link)
                       : clearance(channel, &trial.beyond, &half->cell, LEFT, &trial.link))[0];
    return trial;
}

/* The head that is left over once this much flows out, or in. */
static double spare_head_out(const HalfCell *half, double h, double outflow)
{
    const FaceTrial trial = try_state(half, h, outflow);
    return outflow > 0 ? trial.surplus + trial.cleared : trial.surplus;
}

static double spare_head_in(const HalfCell *half, double h, double inflow)
{
    const FaceTrial trial = try_state(half, h, -inflow);
    return trial.cleared - trial.surplus;
}

static FaceFlow flow_of(const HalfCell *half, const FaceTrial *trial, double discharge)
{
    const CellState *beyond = &trial->beyond;
    return (FaceFlow){
        .discharge = discharge,
        .push = trial->link.speed[LEFT][0] * (discharge - trial->link.arriving[LEFT][0]),
        .energy = half->channel.g * beyond->eta[0] + 0.5 * beyond->u[0] * beyond->u[0],
        .u = beyond->u[0],
        .c = beyond->c[0]};
}

static FaceFlow outflow(const HalfCell *half, const FaceTrial *trial, double discharge)
{
    FaceFlow flow = flow_of(half, trial, fmin(discharge, half_cell_delivery(half)));
    if (flow.discharge < discharge) {
        const CellState *cell = &half->cell;
        flow.energy = half->channel.g * cell->eta[0] + 0.5 * cell->u[0] * cell->u[0];
    }
    return flow;
}

static FaceFlow outflow_at(const HalfCell *half, double h, double discharge)
{
    const FaceTrial trial = try_state(half, h, discharge);
    return outflow(half, &trial, discharge);
}

/* Only half of the cell's own friction belongs to this link, so the other half is given back. */
static FaceFlow inflow(const HalfCell *half, double h, double discharge)
{
    const FaceTrial trial = try_state(half, h, discharge);
    FaceFlow flow = flow_of(half, &trial, discharge);
    CellState cell = half->cell;
    cell.own_friction *= 0.5;
    const double surplus = fmax(-trial.surplus, -trial.cleared);
    LinkFlow link_flow = {.discharge = splat(discharge)};
    add_jet(&half->channel, &cell, &trial.beyond, &trial.link, NULL, splat(0) > 0, splat(surplus),
            &link_flow);
    flow.push += link_flow.push[LEFT][0] + positive_part(-cell.own_friction)[0];
    flow.energy += surplus + trial.surplus; /* the head by which the cell backs it up */
    return flow;
}

FaceFlow half_cell_with_discharge(const HalfCell *half, double discharge, double jet_depth)
{
    const double backed_up = half->cell.eta[0] - half->face.z;
    if (discharge < 0 && isnan(jet_depth) && half->cell.v[0] > -0.5 * half->cell.c[0] &&
        is_well_subcritical(half->grid, half->face, fmin(backed_up, half->cell.h[0]), discharge)) {
        const FaceTrial trial = try_state(half, backed_up, discharge);
        FaceFlow flow = flow_of(half, &trial, discharge);
        flow.energy += trial.surplus;
        return flow;
    }
    if (discharge < 0) {
        const double critical = critical_depth(half->grid, half->face, discharge);
        return inflow(half, jet_depth > 0 && jet_depth < critical ? jet_depth : critical,
                      discharge);
    }
    /* The wave has the speeds of the cell and of the flow that passes: as at a wall, if none does.
     */
    const CellState *cell = &half->cell;
    const double passed = fmin(discharge, half_cell_delivery(half));
    const double u = cell->capacity[0] > 0 ? passed / moving_area(cell)[0] : 0;
    const double speed = fmin(fmin(cell->v[0], u) - cell->c[0], 0);
    return (FaceFlow){passed, speed * (passed - (cell->discharge[0] + cell->inflow[0])),
                      half->channel.g * cell->eta[0] + 0.5 * u * u, u, cell->c[0]};
}

typedef struct {
    const HalfCell *half;
    Rating *rating;
    const void *context;
    double h; /* held on the face, or the head of a pool */
} EndProblem;

static double rated_discharge(const EndProblem *p, double h)
{
    const double rated = p->rating ? p->rating(h, p->context) : INFINITY;
    return is_well_subcritical(p->half->grid, p->half->face, h, rated)
               ? rated
               : fmin(rated, critical_discharge(p->half->grid, p->half->face, h));
}

static double surplus_at_rating(double h, const void *context)
{
    const EndProblem *p = context;
    return spare_head_out(p->half, h, rated_discharge(p, h));
}

static double surplus_outwards(double discharge, const void *context)
{
    const EndProblem *p = context;
    return spare_head_out(p->half, p->h, discharge);
}

FaceFlow half_cell_with_rating(const HalfCell *half, Rating *rating, const void *context)
{
    if (half_cell_delivery(half) == 0) {
        return half_cell_with_discharge(half, 0, NAN);
    }
    EndProblem p = {half, rating, context, 0};
    p.h = falling_root_near(surplus_at_rating, &p, half->cell.h[0]);
    const double rated = rated_discharge(&p, p.h);
    const FaceTrial trial = try_state(half, p.h, rated);
    /* The critical discharge jumps where the width does, and the flow may lie within the jump. */
    if (rated > 0 && trial.surplus + trial.cleared < -BALANCED * half->channel.g * p.h) {
        return outflow_at(half, p.h, falling_root(surplus_outwards, &p, 0, rated));
    }
    return outflow(half, &trial, rated);
}

/* Water that is held lower than the cell's has less head, by at least this share of the difference
 * in depth. Else a level within the banks, by its speed alone, could feed a flood over them. With
 * much more, fast inflow to a simple channel would lose its accuracy; with none, such a flood could
 * linger. */
static const double LEAST_HEAD_SHARE = 0.2;

static double surplus_inwards(double discharge, const void *context)
{
    const EndProblem *p = context;
    const double spare = spare_head_in(p->half, p->h, discharge);
    const double lower = fmin(p->half->cell.h[0], p->half->cell.eta[0] - p->half->face.z) - p->h;
    if (!(lower > 0 && discharge > 0)) {
        return spare;
    }
    return fmin(spare, spare_head_in(p->half, p->h + lower, discharge) -
                           LEAST_HEAD_SHARE * p->half->channel.g * lower);
}

/* Rounding must not wet a bank that is level with the water beyond. */
static bool reaches_the_cell(const HalfCell *half, double h)
{
    return h > H_FLOOR && half->face.z + h - half->centre.z > H_FLOOR;
}

FaceFlow half_cell_with_depth(const HalfCell *half, double h)
{
    if (h <= H_FLOOR) {
        return half_cell_with_rating(half, NULL, NULL);
    }
    const EndProblem p = {.half = half, .h = h};
    const double critical = critical_discharge(half->grid, half->face, h);
    if (surplus_inwards(0, &p) > 0) {
        if (!reaches_the_cell(half, h) && half->cell.capacity[0] == 0) {
            return half_cell_with_discharge(half, 0, NAN);
        }
        const bool is_free = surplus_inwards(critical, &p) >= 0;
        return inflow(half, h,
                      is_free ? -critical : -falling_root(surplus_inwards, &p, 0, critical));
    }
    if (surplus_outwards(critical, &p) >= 0) {
        return half_cell_with_rating(half, NULL, NULL);
    }
    return outflow_at(half, h, falling_root(surplus_outwards, &p, 0, critical));
}

/* The depth and discharge of water that a pool's head has driven to a speed u. */
static double driven_depth(const EndProblem *p, double u)
{
    return p->h - 0.5 * u * u / p->half->channel.g;
}

static double driven_discharge(const EndProblem *p, double u)
{
    return u * section_fill(p->half->grid, p->half->face, driven_depth(p, u), MOVING_AREA).area;
}

static double surplus_from_pool(double u, const void *context)
{
    const EndProblem *p = context;
    return spare_head_in(p->half, driven_depth(p, u), driven_discharge(p, u));
}

FaceFlow half_cell_with_pool(const HalfCell *half, double level)
{
    const EndProblem p = {.half = half, .h = level - half->face.z};
    if (!reaches_the_cell(half, p.h) || !(surplus_from_pool(0, &p) > 0)) {
        return half_cell_with_depth(half, p.h);
    }
    const CriticalFlow most = greatest_flow(half->grid, half->face, p.h, 0);
    double u = most.discharge / most.area;
    if (surplus_from_pool(u, &p) < 0) {
        u = falling_root(surplus_from_pool, &p, 0, u);
    }
    return inflow(half, driven_depth(&p, u), -driven_discharge(&p, u));
}

FaceFlow half_cell_with_neighbour(const HalfCell *half, double drop, double area, double discharge)
{
    Site site = half->centre;
    site.z -= drop;
    const CellState beyond = cell_state_at(&half->channel, site, area, discharge);
    const Link link = link_of(&half->channel, &half->cell, &beyond);
    const LinkFlow link_flow = link_solve(&half->channel, &half->cell, &beyond, &link, NULL);
    const CellState *source = link_flow.discharge[0] > 0 ? &half->cell : &beyond;
    const double level = source->eta[0] + (source == &beyond ? 0.5 : -0.5) * drop;
    return (FaceFlow){link_flow.discharge[0], link_flow.push[LEFT][0],
                      half->channel.g * level + 0.5 * source->u[0] * source->u[0], beyond.u[0],
                      beyond.c[0]};
}
