/* A vertical sluice gate, free or drowned. */
#include <math.h>

#include "numerics/structure/laws.h"

/* The depth of the jet over the opening, as Kirchhoff found for a sharp edge: pi / (pi + 2). */
static const double GATE_CONTRACTION = 0.611;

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

OpeningFlow gate_law(const Opening *gate, Headwater from, Tailwater to, double g)
{
    const double weir = gate->height > 0 ? weir_law(gate, from, to, g).discharge : 0;
    if (weir == 0) {
        return (OpeningFlow){0, 0, INFINITY};
    }
    const double orifice = gate_discharge(gate, from, to, g);
    const double share = orifice_share(gate, from, weir, orifice);
    const double jet_area = GATE_CONTRACTION * gate->height * gate->width;
    return (OpeningFlow){(1 - share) * weir + share * orifice, 0,
                         share > 0 ? jet_area / share : INFINITY};
}
