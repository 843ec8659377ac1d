#include "numerics/channel/boundary.h"

#include "numerics/channel/half_cell.h"
#include "numerics/section/section.h"

typedef struct {
    const LocalGrid *grid;
    const End *end;
} Outlet;

static double normal_rating(const Wetted *wet, const void *context)
{
    const Outlet *outlet = context;
    return normal_discharge(outlet->grid, outlet->end->site, fmax(outlet->end->fall, 0), wet);
}

double boundary_rating(const End *end, double level)
{
    const Polyline *table = end->rating;
    if (level < table->at[0]) {
        const double depth = level - end->site.z;
        return depth > 0 ? table->value[0] * depth / (table->at[0] - end->site.z) : 0;
    }
    return polyline_extended(table, level);
}

static double table_rating(const Wetted *wet, const void *context)
{
    const Outlet *outlet = context;
    return boundary_rating(outlet->end, outlet->end->site.z + wet->h[0]);
}

/* How much lower the bed is taken to lie a cell beyond the end. On a level bed, friction would dam
 * an outflow without limit; there the surface falls enough to regain its initial depth within half
 * the length of the channel, but by no more than twice what friction takes. */
static double drop_beyond(const HalfCell *half, Side side)
{
    const LocalGrid *grid = half->grid;
    const CellState *cell = &half->cell;
    const double drop = half->centre.z - grid->z[side == LEFT ? -1 : grid->cells];
    if (!grid->end[side].is_level || !grid->drag || cell->discharge[0] <= 0) {
        return drop;
    }
    return fmax(drop, fmin(2 * cell->loss[0] / grid->g,
                           2 * (cell->h[0] - grid->end[side].first_h) / (double)grid->nx));
}

/* The end cell's own flow goes on beyond the end. But the water there supplies no more than its
 * initial depth can carry: a pool that drew in its own image would grow without end. */
static FaceFlow transmitted(const HalfCell *half, Side side, double rainfall)
{
    const End *end = &half->grid->end[side];
    const CellState *cell = &half->cell;
    const double first_h = fmax(end->first_h + rainfall, 0);
    const FaceFlow flow = half_cell_with_neighbour(
        half, drop_beyond(half, side), cell->stored_area[0], cell->discharge[0] + cell->inflow[0]);
    if (flow.discharge >= 0) {
        return flow;
    }
    const double first_u = side == LEFT ? -end->first_u : end->first_u;
    const double u = fmin(fmin(flow.discharge / cell->stored_area[0], cell->u[0]), first_u);
    const double supply = section_filled(half->grid, half->centre, first_h).area * u;
    const double rounding = 1 + 1e-9;
    return flow.discharge < rounding * supply ? half_cell_with_discharge(half, supply, first_h)
                                              : flow;
}

/* Still water lets waves out and sends none of its own. With the end cell's own flow beyond the end
 * instead, a lake over an uneven bed would slowly drain or fill by itself. */
static FaceFlow against_lake(const HalfCell *half, double level)
{
    const double h = fmax(level - half->centre.z, 0);
    return half_cell_with_neighbour(half, 0, section_filled(half->grid, half->centre, h).area, 0);
}

/* The depth at which an inflow arrives, if that is supercritical: as given, or as the river would
 * run if it went on upstream at the slope of the end. `as_cell` is the water of the end face
 * at the depth of the end cell. */
static double entry_depth(const LocalGrid *grid, Side side, EndValues values, const Wetted *as_cell)
{
    const End *end = &grid->end[side];
    const bool enters = (side == LEFT ? values.discharge : -values.discharge) > 0;
    if (!(enters && isnan(values.depth) && end->least_rise > 0 && end->site.drag > 0)) {
        return values.depth;
    }
    const double normal = normal_discharge(grid, end->site, end->least_rise, as_cell);
    const bool is_mild =
        normal > 0.5 * fabs(values.discharge) && is_well_subcritical(grid, as_cell, normal);
    return is_mild ? NAN : normal_depth(grid, end->site, end->least_rise, values.discharge);
}

static FaceFlow held_discharge(const HalfCell *half, Side side, EndValues values)
{
    const Wetted as_cell = section_wetted(half->grid, half->face, half->cell.h[0]);
    return half_cell_with_discharge(half, side == LEFT ? -values.discharge : values.discharge,
                                    entry_depth(half->grid, side, values, &as_cell));
}

FaceFlow boundary_flow(const LocalGrid *grid, Side side, EndValues values, Field field,
                       double inflow)
{
    const End *end = &grid->end[side];
    const HalfCell half =
        half_cell_of(grid, field, side == LEFT ? 0 : grid->cells - 1, side, end->site, inflow);
    const Outlet outlet = {grid, end};
    switch (end->kind) {
    case BOUNDARY_TRANSMISSIVE:
        return end->is_lake ? against_lake(&half, end->first_level + values.rainfall)
                            : transmitted(&half, side, values.rainfall);
    case BOUNDARY_DISCHARGE:
        return held_discharge(&half, side, values);
    case BOUNDARY_DEPTH:
        return half_cell_with_depth(&half, values.depth);
    case BOUNDARY_LEVEL:
        return half_cell_with_depth(&half, values.level - end->site.z);
    case BOUNDARY_RESERVOIR:
        return half_cell_with_pool(&half, values.level);
    case BOUNDARY_NORMAL:
        return half_cell_with_rating(&half, normal_rating, &outlet);
    case BOUNDARY_RATING:
        return half_cell_with_rating(&half, table_rating, &outlet);
    case BOUNDARY_OUTFALL:
        return half_cell_with_rating(&half, NULL, NULL);
    default:
        return half_cell_with_discharge(&half, 0, NAN);
    }
}

double inflow_speed(const LocalGrid *grid, Site site, double discharge, double jet_depth)
{
    const double critical = critical_depth(grid, site, discharge);
    const Wetted wet =
        section_wetted(grid, site, jet_depth > 0 && jet_depth < critical ? jet_depth : critical);
    return flow_through(grid, &wet, discharge).speed;
}

double boundary_speed(const LocalGrid *grid, Side side, const EndValues *values, int count,
                      Flow cell)
{
    const Site site = grid->end[side].site;
    double speed = 0;
    if (grid->end[side].kind == BOUNDARY_DISCHARGE) {
        const Wetted as_cell = section_wetted(grid, site, cell.h);
        for (const EndValues *at = values; at < values + count; at++) {
            const double entering = side == LEFT ? at->discharge : -at->discharge;
            const double depth = entry_depth(grid, side, *at, &as_cell);
            if (entering > 0 && !(isnan(depth) && is_well_subcritical(grid, &as_cell, entering))) {
                speed = fmax(speed, inflow_speed(grid, site, entering, depth));
            }
        }
        return speed;
    }
    /* Water held higher than the cell's runs in as a bore, at most critically. */
    for (const EndValues *at = values; at < values + count; at++) {
        const double h = isnan(at->depth) ? at->level - site.z : at->depth;
        if (h > 0) {
            const Wetted held = section_wetted(grid, site, h);
            const double c = flow_through(grid, &held, 0).c;
            speed = fmax(speed, c + fmin(c, fabs(cell.v) + 2 * fmax(c - cell.c, 0)));
        }
    }
    return speed;
}
