#include "numerics/structure/structure_law.h"

#include <math.h>

#include "base/physics.h"

/* The tailwater's share of the head at which a weir starts to drown (Fread's DAMBRK). */
static const double MODULAR_LIMIT = 0.67;

/* m^(1/2)/s. C in Q = C z H^2.5, for the two sloping sides of a breach together (DAMBRK). */
static const double SIDE_COEFFICIENT = 1.35;

static const double GATE_CONTRACTION = 0.611;
static const double PIPE_COEFFICIENT = 0.6;

/* A lip takes hold of the flow while the water rises this share of the opening above it. */
static const double LIP_RANGE = 0.1;

static double drowning(double floor, double head, double tailwater)
{
    const double excess =
        ((tailwater - floor) / (head - floor) - MODULAR_LIMIT) / (1 - MODULAR_LIMIT);
    return tailwater >= head ? 0 : excess > 0 ? fmax(1 - excess * excess * excess, 0) : 1;
}

/* Rounding must not spill a pool that is level with the crest. */
static double weir_discharge(const Opening *weir, Headwater from, Tailwater to)
{
    const double head = from.head - weir->floor;
    if (!(head > H_FLOOR)) {
        return 0;
    }
    return drowning(weir->floor, from.head, to.level) * head * sqrt(head) *
           (weir->coefficient * weir->width + SIDE_COEFFICIENT * weir->side_slope * head);
}

/* How far the surface over a drowned jet lies below the tailwater, by the momentum between them:
 *
 *     D dip - dip^2 / 2 = Q^2 / (g T) (1 / jet - 1 / A),  with  Q^2 = g conductance (fall + dip),
 *
 * where D = A / T. Past the last root the jump is being swept away, and the dip goes on growing. */
static double dip_over_jet(double jet_area, double conductance, double fall, Tailwater to)
{
    if (to.area <= jet_area) {
        return 0;
    }
    const double thrust = conductance / to.width * (1 / jet_area - 1 / to.area);
    const double rest = to.area / to.width - thrust;
    const double discriminant = rest * rest - 2 * thrust * fall;
    return discriminant > 0 ? 2 * thrust * fall / (rest + sqrt(discriminant))
                            : rest + sqrt(-discriminant);
}

/* Energy is kept from the headwater to the vena contracta. */
static double gate_discharge(const Opening *gate, Headwater from, Tailwater to, double g)
{
    const double jet = GATE_CONTRACTION * gate->height;
    const double depth = from.level - gate->floor;
    const double fall = from.level - to.level;
    if (depth <= jet || fall <= 0) {
        return 0;
    }
    const double area = jet * gate->width;
    const double narrowing = jet / fmax(depth, gate->height);
    const double conductance = 2 * area * area / (1 - narrowing * narrowing);
    const double drop = fmin(depth - jet, fall + dip_over_jet(area, conductance, fall, to));
    return sqrt(g * conductance * drop);
}

static double pipe_discharge(const Opening *pipe, Headwater from, Tailwater to, double g)
{
    const double area = pipe->height * (pipe->width + pipe->side_slope * pipe->height);
    const double drop = from.head - fmax(pipe->floor + 0.5 * pipe->height, to.level);
    return PIPE_COEFFICIENT * area * sqrt(2 * g * fmax(drop, 0));
}

/* From 0 for a weir to 1 for an orifice. Where the orifice passes less, the cell's own level
 * decides: the answering level would give the flow two solutions to jump between. */
static double lip_hold(const Opening *opening, Headwater from, double weir, double orifice)
{
    const double level = orifice > weir ? from.level : from.cell_level;
    const double above = (level - opening->floor) / opening->height - 1;
    return fmin(fmax(above / LIP_RANGE, 0), 1);
}

static Passed crest_passes(const Opening *crest, Headwater from, Tailwater to, double g)
{
    const double weir = crest->height > 0 ? weir_discharge(crest, from, to) : 0;
    if (weir == 0 || isinf(crest->height)) {
        return (Passed){weir, 0, INFINITY};
    }
    const double gate = gate_discharge(crest, from, to, g);
    const double hold = lip_hold(crest, from, weir, gate);
    const double jet_area = GATE_CONTRACTION * crest->height * crest->width;
    return (Passed){(1 - hold) * weir + hold * gate, 0, hold > 0 ? jet_area / hold : INFINITY};
}

static double breach_passes(const Opening *breach, Headwater from, Tailwater to, double g)
{
    const double weir = breach->height > 0 ? weir_discharge(breach, from, to) : 0;
    if (weir == 0 || isinf(breach->height)) {
        return weir;
    }
    const double pipe = pipe_discharge(breach, from, to, g);
    const double hold = lip_hold(breach, from, weir, pipe);
    return (1 - hold) * weir + hold * pipe;
}

Passed openings_pass(const Outlets *outlets, Headwater from, Tailwater to, double g)
{
    Passed passed = crest_passes(&outlets->crest, from, to, g);
    passed.through_breach = breach_passes(&outlets->breach, from, to, g);
    passed.discharge += passed.through_breach;
    return passed;
}

double spillway_passes(const Outlets *outlets, Headwater from, Tailwater to)
{
    const Polyline *rating = outlets->spillway;
    if (!rating) {
        return 0;
    }
    size_t sill = 0;
    while (sill + 1 < rating->count && rating->value[sill + 1] == 0) {
        sill++;
    }
    if (!(from.level - rating->at[sill] > H_FLOOR)) {
        return 0;
    }
    return drowning(rating->at[sill], from.head, to.level) * polyline_extended(rating, from.level);
}

double lowest_floor(const Outlets *outlets)
{
    return outlets->breach.height > 0 ? outlets->breach.floor : outlets->crest.floor;
}
