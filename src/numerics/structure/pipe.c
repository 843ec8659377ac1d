/* A hole that piping has opened in an embankment: an orifice, Q = 0.6 A sqrt(2 g dH). */
#include <math.h>

#include "numerics/structure/laws.h"

static const double PIPE_COEFFICIENT = 0.6;

static double pipe_discharge(const Opening *pipe, Headwater from, Tailwater to, double g)
{
    const double area = pipe->height * (pipe->width + pipe->side_slope * pipe->height);
    const double drop = from.head - fmax(pipe->floor + 0.5 * pipe->height, to.level);
    return PIPE_COEFFICIENT * area * sqrt(2 * g * fmax(drop, 0));
}

OpeningFlow pipe_law(const Opening *pipe, Headwater from, Tailwater to, double g)
{
    OpeningFlow flow = weir_law(pipe, from, to, g);
    if (flow.discharge > 0) {
        const double orifice = pipe_discharge(pipe, from, to, g);
        const double share = orifice_share(pipe, from, flow.discharge, orifice);
        flow.discharge = (1 - share) * flow.discharge + share * orifice;
    }
    return flow;
}
