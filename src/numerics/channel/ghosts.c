/* The ghost cells at the ends of the channel. */
#include "numerics/channel/boundary.h"
#include "numerics/flat/limiters.h"
#include "numerics/section/section.h"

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
static Cell inward(const LocalGrid *grid, Side side, Cell depth)
{
    return side == LEFT ? depth : grid->cells - 1 - depth;
}

static double smaller_step(double a, double b)
{
    return minmod(splat(a), splat(b))[0];
}

static double outward_trend(double end, double second, double third)
{
    return smaller_step(end - second, second - third);
}

double boundary_extrapolate(const LocalGrid *grid, Side side, const double *row)
{
    const double end = row[inward(grid, side, 0)];
    if (grid->cells < 3) {
        return end;
    }
    return end + outward_trend(end, row[inward(grid, side, 1)], row[inward(grid, side, 2)]);
}

void boundary_note_start(LocalGrid *grid, Side side, Field field)
{
    End *end = &grid->end[side];
    if (!end->is_here || !grid->z) {
        return;
    }
    const Cell cells[] = {inward(grid, side, 0), inward(grid, side, grid->cells > 1)};
    const Flow last = flow_at(grid, field, cells[0]);
    const Flow second = flow_at(grid, field, cells[1]);
    end->first_h = last.h;
    end->first_u = last.u;
    end->first_level = last.h + grid->z[cells[0]];
    const double rise = second.h + grid->z[cells[1]] - end->first_level;
    const bool is_level = second.h > H_FLOOR ? fabs(rise) <= H_FLOOR : rise >= 0;
    end->is_lake = last.h > H_FLOOR && last.u == 0 && is_level;
}

void boundary_fill_ghosts(const LocalGrid *grid, Side side, Field field)
{
    const BoundaryKind kind = grid->end[side].kind;
    if (!grid->end[side].is_here || kind == BOUNDARY_PERIODIC) {
        return;
    }
    for (Cell layer = 1; layer <= HALO; layer++) {
        const Cell ghost = inward(grid, side, -layer);
        const Cell image = boundary_image(kind, grid->nx, grid->first + ghost) - grid->first;
        field.area[ghost] = field.area[image];
        field.discharge[ghost] = (kind == BOUNDARY_WALL ? -1 : 1) * field.discharge[image];
    }
}
