#include "numerics/structure/laws.h"

#include <math.h>

static OpeningLaw *const LAWS[OPENING_KINDS] = {[OPENING_WEIR] = weir_law,
                                                [OPENING_SILL] = sill_law,
                                                [OPENING_GATE] = gate_law,
                                                [OPENING_PIPE] = pipe_law,
                                                [OPENING_SPILLWAY] = spillway_law};

OpeningFlow openings_pass(const Openings *openings, Headwater from, Tailwater to, double g)
{
    OpeningFlow total = {0, 0, INFINITY};
    for (const Opening *at = openings->of; at < openings->of + openings->count; at++) {
        const OpeningFlow flow = LAWS[at->kind](at, from, to, g);
        total.discharge += flow.discharge;
        total.through_breach += at->is_breach ? flow.discharge : 0;
        total.jet_area = fmin(total.jet_area, flow.jet_area);
    }
    return total;
}

/* The tailwater's share of the head at which a weir starts to drown (Fread's DAMBRK). */
static const double MODULAR_LIMIT = 0.67;

double drowning(double floor, double head, double tailwater)
{
    const double excess =
        ((tailwater - floor) / (head - floor) - MODULAR_LIMIT) / (1 - MODULAR_LIMIT);
    return tailwater >= head ? 0 : excess > 0 ? fmax(1 - excess * excess * excess, 0) : 1;
}

/* A lip takes hold of the flow while the water rises this share of the opening above it. */
static const double LIP_RANGE = 0.1;

/* Where the orifice passes less, the cell's own level decides. The level that the flow has drawn
 * down would give the flow two solutions to jump between. */
double orifice_share(const Opening *opening, Headwater from, double weir, double orifice)
{
    const double level = orifice > weir ? from.level : from.cell_level;
    const double above = (level - opening->floor) / opening->height - 1;
    return fmin(fmax(above / LIP_RANGE, 0), 1);
}
