/* The reservoir and the dam of a case: their state, and how a step changes it. The state is the
 * same on every rank. Nothing here is collective. */
#ifndef AMERTA_SOLVER_DAM_DAM_H
#define AMERTA_SOLVER_DAM_DAM_H

#include "numerics/channel/structures_step.h"
#include "solver/dam/breach.h"

/* A sum of many small terms, with what rounding has left out of it. */
typedef struct {
    double value, remainder;
} RunningSum;

typedef struct {
    double level;      /* of the pool, or of the cell left of the dam */
    RunningSum volume; /* of a level pool with a table */
    RunningSum entered;
    double first_volume; /* of either kind of reservoir; NAN if it is endless */
    double discharge;    /* in the latest step */
    double level_max, discharge_max, peak_time;
    Breach breach;
    /* That of the BreachFlow at `peak_time`; NAN if the breach passed nothing. */
    double tailwater_cut;
} DamState;

typedef struct {
    const Case *c;
    LocalGrid grid;      /* without cells */
    Structure structure; /* with its whole crest as the only opening */
    PoolShape shape;
    double next_discharge, next_breach_discharge; /* see solver_find_discharges */
    DamState state;
} Dam;

static inline bool case_has_pool(const Case *c)
{
    return c->end[LEFT].kind == BOUNDARY_RESERVOIR;
}

/* Whether there is a reservoir of either kind. */
static inline bool case_has_dam(const Case *c)
{
    return case_has_pool(c) || c->dam.stands;
}

/* Call dam_close even if this fails. */
bool dam_open(Dam *dam, const Case *c, Status *status);
void dam_close(Dam *dam);

/* Returns the dam to its state at t = 0. The level of a reservoir made of grid cells is then
 * unknown, until dam_note_level. */
void dam_reset(Dam *dam);
void dam_note_level(DamState *state, double level);

/* During a step. The first renews the dam's own openings, and leaves as it is whatever else stands
 * on its face. */
void dam_set_openings(const Dam *dam, double from, double to, Openings *openings);
Pool dam_pool(const Dam *dam, double from, double to, double dt);

/* The state after a step to `time` with this passage. `level` is that of a reservoir of
 * cells. */
DamState dam_after(const Dam *dam, const Pool *pool, double time, DamPassage passage, double level);

/* Returns the breach's start time if the breach is due by `time` and has not yet been started, and
 * otherwise NAN. */
double dam_breach_due(const Dam *dam, double time);

/* The step, shortened so that it does not run past the start of the breach. */
double dam_cut_step(const Dam *dam, double time, double dt);

/* A bound on |u| + c after a level pool has flowed for a step of dt into a channel whose greatest
 * |u| + c is now `speed`. */
double dam_speed_after(const Dam *dam, double time, double speed, double dt);

#endif
