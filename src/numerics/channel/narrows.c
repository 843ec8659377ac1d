#include "numerics/channel/narrows.h"

#include "base/sorted.h"
#include "numerics/section/section.h"

/* The discharge m that is critical in the throat, when the wave that m sends back has lowered the
 * head: see wave_rise. Water that is moving away does not climb by its speed, and less of it
 * can follow. */
static double choked_discharge(const LocalGrid *grid, Site throat, const Approach *from,
                               CriticalFlow *flow)
{
    const double u = from->toward > 0 ? from->toward : 0;
    *flow = greatest_flow(grid, throat, from->eta + 0.5 * u * u / grid->g - throat.z, 0);
    if (flow->discharge == 0) {
        return 0;
    }
    const double own = from->moving_area * u;
    const double yield = flow->width * flow->discharge / flow->area * from->wave_rise;
    const double following = fmax(1 + 0.5 * (from->toward - u) / from->c, 0);
    return (own * yield + flow->discharge) / (1 + yield) * following * following * following;
}

Squeeze narrows_squeeze(const LocalGrid *grid, const Narrows *narrows, const Approach *from,
                        const Approach *to)
{
    Squeeze squeeze = {INFINITY, 0, INFINITY};
    if (from->h <= H_FLOOR) {
        return squeeze;
    }
    double least_area = from->moving_area;
    for (size_t k = 0; k < narrows->throat_count; k++) {
        const Site throat = narrows->throats[k];
        CriticalFlow flow;
        squeeze.most = fmin(squeeze.most, choked_discharge(grid, throat, from, &flow));
        const double h = fmax(fmin(from->eta, to->eta) - throat.z, flow.h);
        squeeze.jet_area = fmin(squeeze.jet_area, section_fill(grid, throat, h, MOVING_AREA).area);
        least_area = fmin(least_area, squeeze.jet_area);
    }
    /* Borda and Carnot: the velocity head of the speed that the flow loses. */
    if (least_area > 0 && to->moving_area > least_area) {
        const double slowing = 1 / least_area - 1 / to->moving_area;
        squeeze.loss = 0.5 * narrows->abruptness * slowing * slowing;
    }
    squeeze.loss += 0.5 * narrows->loss / (from->active_area * from->active_area);
    return squeeze;
}

const Narrows *narrows_from(const LocalGrid *grid, Cell face)
{
    const Narrows *list = grid->narrows;
    return list + count_before(&list->face, sizeof *list, grid->narrows_count, face);
}

const Narrows *narrows_on(const LocalGrid *grid, Cell face)
{
    const Narrows *narrows = narrows_from(grid, face);
    return narrows < grid->narrows + grid->narrows_count && narrows->face == face ? narrows : NULL;
}
