/* A level pool: a reservoir that is known only by the volume below each level. */
#ifndef AMERTA_NUMERICS_STRUCTURE_POOL_H
#define AMERTA_NUMERICS_STRUCTURE_POOL_H

#include <stdbool.h>
#include <stddef.h>

#include "numerics/polyline.h"

/* From this level to the next row's, the area changes linearly. */
typedef struct {
    double level, volume, area;
    double flare; /* d(area) / d(level) */
} PoolRow;

/* The first row holds no water, and the last goes on upwards with vertical sides. */
typedef struct {
    PoolRow *rows;
    size_t count; /* 0 for an endless pool */
} PoolShape;

/* From a table of level -> volume, or -> area. `rows` needs room for one more than the table has.
 * If the first volume is not 0, the pool goes on downwards with vertical sides until it is. */
PoolShape pool_shape(const Polyline *table, bool by_area, PoolRow *rows);

/* These three need a pool that is not endless. An empty one has the level of its bottom. */
double pool_volume(const PoolShape *shape, double level);
double pool_area(const PoolShape *shape, double level);
double pool_level(const PoolShape *shape, double volume);

/* A pool during one time step. */
typedef struct {
    const PoolShape *shape;
    double level, volume; /* at the start */
    double inflow;
    double dt;
    double lead; /* s into the step: the moment whose level drives the outflow */
} Pool;

/* The level that drives the outflow, if this is the outflow. */
double pool_driving_level(const Pool *pool, double outflow);

/* The outflow that leaves it empty. */
double pool_delivery(const Pool *pool);

#endif
