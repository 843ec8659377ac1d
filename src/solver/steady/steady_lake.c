#include "solver/steady/steady_lake.h"

#include "base/root.h"
#include "numerics/section/section.h"

typedef struct {
    const Search *search;
    double bottom;
    Status *status;
} Basin;

static double volume_left_over(double depth, const void *context)
{
    const Basin *basin = context;
    const LocalGrid *grid = basin->search->grid;
    Sum sum = {0};
    for (Cell cell = 0; cell < grid->cells; cell++) {
        sum_add(&sum, basin->search->water.area[cell]);
        sum_add(&sum, -area_at(grid, cell, fmax(basin->bottom + depth - grid->z[cell], 0)));
    }
    return team_sum(basin->search->team, &sum, 1, basin->status) ? sum_value(&sum) : NAN;
}

bool lake_level_off(Search *search, Status *status)
{
    const LocalGrid *grid = search->grid;
    const double *z = grid->z;
    double depression = -INFINITY;
    for (Cell cell = 0; cell < grid->cells; cell++) {
        depression = fmax(depression, -z[cell]);
    }
    if (!team_max(search->team, &depression, 1, status)) {
        return false;
    }
    const Basin basin = {search, -depression, status};
    const double level = basin.bottom + falling_root(volume_left_over, &basin, 0, 1);

    /* Above the lake, the bed of one basin only falls towards it, and then only rises. */
    enum { MINUS_FIRST_RISE, LAST_FALL, PLACES };
    double most[PLACES] = {-INFINITY, -INFINITY};
    for (Cell cell = 0; cell < grid->cells; cell++) {
        const int64_t index = grid->first + cell;
        if (z[cell] > level && index > 0 && z[cell] > z[cell - 1]) {
            most[MINUS_FIRST_RISE] = fmax(most[MINUS_FIRST_RISE], -(double)index);
        }
        if (z[cell] > level && index + 1 < grid->nx && z[cell] > z[cell + 1]) {
            most[LAST_FALL] = (double)index;
        }
    }
    const bool ok = status_ok(status) && team_max(search->team, most, PLACES, status);
    const bool is_one =
        most[LAST_FALL] < -most[MINUS_FIRST_RISE] && search->c->structure_count == 0;
    for (Cell cell = 0; is_one && cell < grid->cells; cell++) {
        search->water.area[cell] = area_at(grid, cell, fmax(level - z[cell], 0));
        search->water.discharge[cell] = 0;
    }
    return ok;
}
