#include "numerics/structure/pool.h"

#include <math.h>

#include "base/sorted.h"

static size_t rows_of_areas(const Polyline *table, PoolRow *rows)
{
    double volume = 0;
    for (size_t k = 0; k < table->count; k++) {
        rows[k] = (PoolRow){table->at[k], volume, table->value[k], 0};
        if (k + 1 < table->count) {
            const double rise = table->at[k + 1] - table->at[k];
            rows[k].flare = (table->value[k + 1] - table->value[k]) / rise;
            volume += 0.5 * (table->value[k] + table->value[k + 1]) * rise;
        }
    }
    return table->count;
}

static size_t rows_of_volumes(const Polyline *table, PoolRow *rows)
{
    size_t count = 0;
    for (size_t k = 0; k < table->count; k++) {
        const size_t low = k + 1 < table->count ? k : k - 1;
        const double area =
            (table->value[low + 1] - table->value[low]) / (table->at[low + 1] - table->at[low]);
        if (k == 0 && table->value[0] > 0) {
            rows[count++] = (PoolRow){table->at[0] - table->value[0] / area, 0, area, 0};
        }
        rows[count++] = (PoolRow){table->at[k], table->value[k], area, 0};
    }
    return count;
}

PoolShape pool_shape(const Polyline *table, bool by_area, PoolRow *rows)
{
    return (PoolShape){rows, (by_area ? rows_of_areas : rows_of_volumes)(table, rows)};
}

/* The last row that is not above this level or volume; or else the first. */
static const PoolRow *row_below(const PoolShape *shape, double value, bool is_volume)
{
    const PoolRow *rows = shape->rows;
    const double *first = is_volume ? &rows->volume : &rows->level;
    return &rows[last_up_to(first, sizeof *rows, shape->count, value)];
}

double pool_volume(const PoolShape *shape, double level)
{
    const PoolRow *row = row_below(shape, level, false);
    const double rise = fmax(level - row->level, 0);
    return row->volume + rise * (row->area + 0.5 * row->flare * rise);
}

double pool_area(const PoolShape *shape, double level)
{
    const PoolRow *row = row_below(shape, level, false);
    return row->area + row->flare * fmax(level - row->level, 0);
}

double pool_level(const PoolShape *shape, double volume)
{
    const PoolRow *row = row_below(shape, volume, true);
    const double more = volume - row->volume;
    if (!(more > 0)) {
        return row->level;
    }
    const double area = sqrt(fmax(row->area * row->area + 2 * row->flare * more, 0));
    return row->level + 2 * more / (row->area + area);
}

double pool_driving_level(const Pool *pool, double outflow)
{
    const double gain = pool->lead * (pool->inflow - outflow);
    return pool->shape->count == 0 || gain == 0 ? pool->level
                                                : pool_level(pool->shape, pool->volume + gain);
}

double pool_delivery(const Pool *pool)
{
    const bool is_ample = pool->shape->count == 0 || pool->dt == 0;
    return is_ample ? INFINITY : fmax(pool->volume / pool->dt + pool->inflow, 0);
}
