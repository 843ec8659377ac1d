/* The stage: the level and the depth of the water at one place, from the cells around it. Gauges,
 * observations and surveyed sections all read it here, so that one place has one level. */
#ifndef AMERTA_ANALYSIS_STAGE_H
#define AMERTA_ANALYSIS_STAGE_H

#include "analysis/probe.h"

/* It depends on the case alone, so it is the same on every rank. */
typedef struct {
    Stencil cells;
    double cell_z[MOST_STENCIL_CELLS];
    Site site;          /* its own bed, and the shape of the channel there */
    Site nearest;       /* of the first cell */
    double sill[SIDES]; /* between two centres: the highest bed on the way to each */
    bool is_closed;     /* it stands on a wall */
} StagePlace;

/* A place on a surveyed section is that section's; of two at one x, the second's. Without a
 * channel, it is stage_place_of_cell. */
StagePlace stage_place(const Case *c, double x);
StagePlace stage_place_of_section(const Case *c, size_t section);

/* One that reads just the cell that holds x. */
StagePlace stage_place_of_cell(const Case *c, double x);

/* The water in the cells of a stencil. All doubles. */
typedef struct {
    double h[MOST_STENCIL_CELLS];
    double discharge[MOST_STENCIL_CELLS]; /* in either direction */
} StencilWater;

/* This rank's part of it, for probes_share: now, or the greatest over every step so far. */
StencilWater stencil_water_now(const Snapshot *snapshot, const Stencil *cells);
StencilWater stencil_water_greatest(const Snapshot *snapshot, const Stencil *cells);

/* In m. Where it is dry, the level is that of the bed. */
typedef struct {
    double eta, h;
} Stage;

Stage stage_of(const Case *c, const StagePlace *place, const StencilWater *water);

/* The highest so far. It is fitted apart from the present one, and is never less than that. */
Stage stage_highest(const Case *c, const StagePlace *place, const StencilWater *now,
                    const StencilWater *greatest);

/* The size of the discharge there. */
double stage_discharge(const StagePlace *place, const StencilWater *water);

/* Collective. The stage at each of `count` places: now, or if `is_highest` the highest so far. */
bool stages_read(const Snapshot *snapshot, const StagePlace *places, size_t count, bool is_highest,
                 const Team *team, Stage *stages, Status *status);

#endif
