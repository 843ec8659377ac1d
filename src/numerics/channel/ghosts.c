/* The ghost cells at the ends of the channel. */
#include "numerics/channel/boundary.h"
#include "numerics/channel/section.h"
#include "numerics/flat/limiters.h"

int64_t boundary_image(BoundaryKind kind, int64_t nx, int64_t ghost)
{
    if (kind == BOUNDARY_PERIODIC) {
        return (ghost + HALO * nx) % nx;
    }
    const int64_t mirrored = ghost < 0 ? -1 - ghost : 2 * nx - 1 - ghost;
    const int64_t cell = kind == BOUNDARY_WALL ? mirrored : ghost;
    return cell < 0 ? 0 : cell < nx ? cell : nx - 1;
}

/* The cell that lies `depth` cells in from an end; ghost cells are -1 and -2. */
static Cell inward(const Reach *reach, Side side, Cell depth)
{
    return side == LEFT ? depth : reach->cells - 1 - depth;
}

static double smaller_step(double a, double b)
{
    return minmod(splat(a), splat(b))[0];
}

static double outward_trend(double end, double second, double third)
{
    return smaller_step(end - second, second - third);
}

double boundary_extrapolate(const Reach *reach, Side side, const double *row)
{
    const double end = row[inward(reach, side, 0)];
    if (reach->cells < 3) {
        return end;
    }
    return end + outward_trend(end, row[inward(reach, side, 1)], row[inward(reach, side, 2)]);
}

void boundary_note_start(Reach *reach, Side side, Field field)
{
    End *end = &reach->end[side];
    if (!end->is_here || !reach->z) {
        return;
    }
    const Cell cells[] = {inward(reach, side, 0), inward(reach, side, reach->cells > 1)};
    const Flow last = flow_at(reach, field, cells[0]);
    const Flow second = flow_at(reach, field, cells[1]);
    end->first_h = last.h;
    end->first_u = last.u;
    end->first_level = last.h + reach->z[cells[0]];
    const double rise = second.h + reach->z[cells[1]] - end->first_level;
    const bool is_level = second.h > H_FLOOR ? fabs(rise) <= H_FLOOR : rise >= 0;
    end->is_lake = last.h > H_FLOOR && last.u == 0 && is_level;
}

/* Continues the flow beyond an open end, so that the end cell is as accurate as the others. */
static Flow flow_beyond(const Reach *reach, Side side, Field field)
{
    const Cell cell = inward(reach, side, 0);
    const Flow end = flow_at(reach, field, cell);
    if (reach->cells < 3) {
        return end;
    }
    const Flow second = flow_at(reach, field, inward(reach, side, 1));
    const Flow third = flow_at(reach, field, inward(reach, side, 2));
    const double to_level = reach->z[cell] - reach->z[inward(reach, side, -1)];
    double dh = outward_trend(end.h, second.h, third.h);
    double du = outward_trend(end.u, second.u, third.u);
    if (fmin(second.h, third.h) <= H_FLOOR) {
        dh = fmin(to_level, end.h > H_FLOOR ? INFINITY : 0); /* a pool against the end is level */
    } else if (reach->end[side].kind == BOUNDARY_TRANSMISSIVE && !reach->end[side].is_lake) {
        return end; /* nothing holds this end, so a trend would feed itself */
    }
    return (Flow){.h = fmax(end.h + dh, 0), .u = end.u + du};
}

void boundary_fill_ghosts(const Reach *reach, Side side, Field field)
{
    const BoundaryKind kind = reach->end[side].kind;
    if (!reach->end[side].is_here || kind == BOUNDARY_PERIODIC) {
        return;
    }
    const bool continued = reach->z && boundary_is_open(kind);
    const Flow beyond = continued ? flow_beyond(reach, side, field) : (Flow){0};
    for (Cell layer = 1; layer <= HALO; layer++) {
        const Cell ghost = inward(reach, side, -layer);
        if (continued) {
            field.area[ghost] = area_of(section_at(reach, ghost), splat(beyond.h))[0];
            field.discharge[ghost] = field.area[ghost] * beyond.u;
        } else {
            const Cell image = boundary_image(kind, reach->nx, reach->first + ghost) - reach->first;
            field.area[ghost] = field.area[image];
            field.discharge[ghost] = (kind == BOUNDARY_WALL ? -1 : 1) * field.discharge[image];
        }
    }
}
