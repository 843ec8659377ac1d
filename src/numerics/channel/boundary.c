/* The state on the face of an open end: half a Riemann problem. One wave runs from the end into the
 * channel, and the boundary condition picks a point on its curve. Velocities here point outwards,
 * so both ends share the code. */
#include "numerics/channel/boundary.h"

#include "base/root.h"
#include "numerics/channel/section.h"

typedef struct {
    double h, v;
} State;

typedef struct {
    const Reach *reach;
    Side side;
    Section section;
    State inside;
    double discharge;  /* outwards, if it is prescribed */
    double lake_depth; /* beyond the end, if there is a lake */
} Problem;

static double area(const Problem *p, double h)
{
    return area_of(p->section, splat(h))[0];
}

static double celerity(const Problem *p, double h)
{
    return celerity_of(p->section, splat(h), p->reach->g)[0];
}

static double thrust(const Problem *p, double h)
{
    return thrust_of(p->section, splat(h), p->reach->g)[0];
}

static bool leaves_supercritically(const Problem *p)
{
    return p->inside.h > H_FLOOR && p->inside.v >= celerity(p, p->inside.h);
}

/* The velocity towards the face that water of depth h0 gains as a wave takes it to depth h. The
 * rarefaction's formula is exact for a rectangle, and of second order for a trapezoid. */
static double wave_gain(const Problem *p, double h0, double h)
{
    h0 = fmax(h0, H_FLOOR);
    if (h <= h0) {
        return 2 * p->reach->g * (h0 - h) / (celerity(p, h) + celerity(p, h0));
    }
    return -sqrt((thrust(p, h) - thrust(p, h0)) * (1 / area(p, h0) - 1 / area(p, h)));
}

/* The velocity behind the wave that takes the inside state to depth h. */
static double wave_curve(const Problem *p, double h)
{
    return p->inside.v + wave_gain(p, p->inside.h, h);
}

static double solve(RootFunction *function, const Problem *p, double low)
{
    return falling_root(function, p, low, fmax(fmax(p->inside.h, 2 * low), H_FLOOR));
}

static double excess_over_critical(double h, const void *p)
{
    return wave_curve(p, h) - celerity(p, h);
}

/* The most that the channel can deliver: critical flow, unless it is supercritical already. */
static State free_outflow(const Problem *p)
{
    if (leaves_supercritically(p) || p->inside.h <= H_FLOOR) {
        return p->inside;
    }
    const double h = solve(excess_over_critical, p, 0);
    return (State){h, celerity(p, h)};
}

static State against_tailwater(const Problem *p, double h)
{
    const double v = wave_curve(p, h);
    if (leaves_supercritically(p)) {
        /* The jump moves into the channel only if less leaves behind it than arrives. */
        if (h <= p->inside.h || area(p, h) * v >= area(p, p->inside.h) * p->inside.v) {
            return p->inside;
        }
    } else if (v >= celerity(p, h) || h <= 0) {
        return free_outflow(p);
    }
    return (State){h, fmax(v, -celerity(p, h))}; /* a depth alone drives at most critical inflow */
}

static double excess_over_lake(double h, const void *context)
{
    const Problem *p = context;
    return wave_curve(p, h) + wave_gain(p, p->lake_depth, h);
}

static double lake_excess_over_critical(double h, const void *context)
{
    const Problem *p = context;
    return wave_gain(p, p->lake_depth, h) - celerity(p, h);
}

/* A whole Riemann problem against still water, which lets waves out and sends none of its own. With
 * a zero gradient instead, a lake over an uneven bed would slowly drain or fill by itself. */
static State against_lake(const Problem *p)
{
    if (p->lake_depth <= H_FLOOR) {
        return free_outflow(p);
    }
    const double h = solve(excess_over_lake, p, 0);
    return against_tailwater(p, solve(lake_excess_over_critical, p, h));
}

/* Friction balances the bed slope. */
static double excess_over_normal(double h, const void *context)
{
    const Problem *p = context;
    const Reach *reach = p->reach;
    const double drag = reach->drag[p->side == LEFT ? 0 : reach->cells - 1];
    const double pull = reach->g * reach->end[p->side].fall;
    const double normal =
        reach->friction == FRICTION_LINEAR
            ? pull / drag
            : sqrt(pull / resistance_of(p->section, reach->friction, splat(drag), splat(h))[0]);
    return wave_curve(p, h) - normal;
}

static double excess_over_discharge(double h, const void *context)
{
    const Problem *p = context;
    return area(p, h) * wave_curve(p, h) - p->discharge;
}

static double excess_over_critical_discharge(double h, const void *context)
{
    const Problem *p = context;
    return fabs(p->discharge) - area(p, h) * celerity(p, h);
}

static double momentum_flux(const Problem *p, double h)
{
    return p->discharge * p->discharge / area(p, h) + thrust(p, h);
}

/* The depth of a prescribed inflow: what the channel backs up to, and at least critical; or the
 * given supercritical depth, while its jet is strong enough to push the jump downstream. */
static double inflow_depth(const Problem *p, double given)
{
    const double critical = solve(excess_over_critical_discharge, p, 0);
    const double backed_up = solve(excess_over_discharge, p, critical);
    const bool jet =
        given > 0 && given < critical && momentum_flux(p, given) >= momentum_flux(p, backed_up);
    return jet ? given : backed_up;
}

/* Sets `p->discharge` to what really passes, for the channel may not have what is asked of it. */
static State with_discharge(Problem *p, double given_depth)
{
    double h;
    if (p->discharge < 0) {
        h = inflow_depth(p, given_depth);
    } else {
        const State most = free_outflow(p);
        if (area(p, most.h) * most.v <= p->discharge) {
            p->discharge = area(p, most.h) * most.v;
            return most;
        }
        h = solve(excess_over_discharge, p, most.h);
    }
    return (State){h, p->discharge / fmax(area(p, h), DBL_MIN)};
}

/* The inside state, but that the water beyond supplies no more than its own depth can carry. A wave
 * on its way out never asks for more; a pool that draws in its own image would grow without end. */
static State transmitted(Problem *p, double rainfall)
{
    const End end = p->reach->end[p->side];
    const double first_v = (p->side == LEFT ? -1 : 1) * end.first_u;
    p->discharge = area(p, fmax(end.first_h + rainfall, 0)) * fmin(fmin(p->inside.v, first_v), 0);
    return area(p, p->inside.h) * p->inside.v < p->discharge ? with_discharge(p, NAN) : p->inside;
}

EndFace boundary_state(const Reach *reach, Side side, EndValues values, EndFace inside)
{
    const double outward = side == LEFT ? -1 : 1;
    const BoundaryKind kind = reach->end[side].kind;
    Problem p = {reach,
                 side,
                 section_with(reach, inside.width),
                 {inside.h, inside.h > H_FLOOR ? outward * inside.u : 0},
                 outward * values.discharge,
                 reach->end[side].first_level + values.rainfall - inside.z};
    State state = p.inside;
    switch (kind) {
    case BOUNDARY_TRANSMISSIVE:
        state = reach->end[side].is_lake ? against_lake(&p) : transmitted(&p, values.rainfall);
        break;
    case BOUNDARY_DISCHARGE:
        state = with_discharge(&p, values.depth);
        break;
    case BOUNDARY_DEPTH:
        state = against_tailwater(&p, values.depth);
        break;
    case BOUNDARY_LEVEL:
        state = against_tailwater(&p, fmax(values.level - inside.z, 0));
        break;
    case BOUNDARY_NORMAL:
        state = against_tailwater(&p, inside.h > H_FLOOR ? solve(excess_over_normal, &p, 0) : 0);
        break;
    case BOUNDARY_OUTFALL:
        state = free_outflow(&p);
        break;
    default:
        break;
    }
    const double discharge = kind == BOUNDARY_DISCHARGE ? p.discharge : area(&p, state.h) * state.v;
    return (EndFace){state.h, outward * state.v, outward * discharge, inside.z, inside.width};
}

double boundary_speed(const Reach *reach, Side side, EndValues values, Field field)
{
    const Cell cell = side == LEFT ? 0 : reach->cells - 1;
    const Flow flow = flow_at(reach, field, cell);
    /* The lower of the cell's bed and the next, so that a level just above the face is seen. */
    const double z = fmin(reach->z[cell], reach->z[side == LEFT ? -1 : reach->cells]);
    const EndFace inside = {
        .h = flow.h, .u = flow.u, .z = z, .width = section_at(reach, cell).b[0]};
    const EndFace face = boundary_state(reach, side, values, inside);
    return fabs(face.u) + celerity_of(section_with(reach, face.width), splat(face.h), reach->g)[0];
}
