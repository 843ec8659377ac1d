#include "solver/grid/setup.h"

#include "numerics/section/section.h"

size_t bytes_per_cell(const Case *c)
{
    /* More arrays hold the variable that is being written, and the greatest depths without failure.
     */
    return (patch_array_count(c) + 1 + c->without_failure) * sizeof(double);
}

static Water initial_water(const Case *c, const LocalGrid *grid, Cell cell)
{
    const double x = case_x(c, grid->first + cell);
    const double z = bed_at(grid, cell);
    if (c->initial_surface.count == 0) {
        const InitialState *side = &c->initial_states[x < c->x_dam ? LEFT : RIGHT];
        return (Water){isnan(side->eta) ? side->h : fmax(side->eta - z, 0), side->u};
    }
    const double h =
        fmax(polyline_value(&c->initial_surface, x) - (c->initial_is_level ? z : 0), 0);
    const double flow = polyline_value(&c->initial_flow, x);
    const double carrier = c->initial_is_total ? area_at(grid, cell, h) : h;
    return (Water){h, c->initial_is_q && carrier > 0 ? flow / carrier : flow};
}

void setup_cell(Patch *patch, Cell cell, Water water)
{
    const double area = area_at(&patch->grid, cell, water.h);
    patch->now.area[cell] = area;
    patch->now.discharge[cell] = water.h > H_FLOOR ? area * water.u : 0;
}

void setup_water(Patch *patch, const Case *c, int threads)
{
    const Cell cells = patch->grid.cells;
    /* First touch: each page lands near the thread that will work on it. */
#pragma omp parallel for num_threads(threads) schedule(static)
    for (Cell cell = 0; cell < cells; cell++) {
        setup_cell(patch, cell, initial_water(c, &patch->grid, cell));
        patch->next.area[cell] = patch->next.discharge[cell] = 0;
    }
}

void setup_envelope(Patch *patch, const Case *c, int threads)
{
    const Envelope envelope = patch->envelope;
    const Cell cells = envelope.h_max ? patch->grid.cells : 0;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (Cell cell = 0; cell < cells; cell++) {
        const Flow flow = flow_at(&patch->grid, patch->now, cell);
        envelope.h_max[cell] = flow.h;
        envelope.u_max[cell] = fabs(flow.u);
        envelope.arrival[cell] = -(flow.h + c->arrival_depth);
        if (envelope.discharge_max) {
            envelope.discharge_max[cell] = envelope.peak_time[cell] = 0;
            envelope.hazard_max[cell] = flow.h * fabs(flow.u);
        }
    }
}
