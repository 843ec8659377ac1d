/* Errors and orders over a sequence of grids. */
#ifndef AMERTA_STUDY_CONVERGENCE_H
#define AMERTA_STUDY_CONVERGENCE_H

#include "io/dataset.h"

/* What a flood study relies on, each a profile along the channel. */
typedef enum {
    PROFILE_DEPTH,
    PROFILE_DISCHARGE,
    PROFILE_ARRIVAL,
    PROFILE_SPEED,
    PROFILE_FINAL_DEPTH,
    PROFILES
} ProfileId;

typedef struct {
    const char *column;  /* of the CSV file */
    const char *heading; /* of the printed table */
    const char *name;    /* in a sentence */
    VariableId variable;
    bool is_peak; /* its greatest value along the channel matters too */
} Profile;

extern const Profile PROFILE[PROFILES];

/* NAN stands where there is no value. */
typedef struct {
    double nx, dx, steps, solve_seconds, ranks, threads;
    double volume;               /* the integral of the final depth: the scale of l1_h */
    double l1_h, l2_h, l1_q;     /* against the exact solution, or the next finer level */
    double order;                /* of l1_h, from the level before to this one */
    double richardson_l1_h;      /* the estimate of this level's own error */
    double gci_pct;              /* Roache's grid convergence index */
    double change_pct[PROFILES]; /* from here to the next finer level; see level_compare_profiles */
    int version;                 /* the format_version of its result */
} Level;

/* Collective. Reads a level from its result file, with its errors against the exact solution. */
bool level_read(Dataset *file, Level *level, Status *status);

/* Collective. Sets the level's errors to its differences from a finer result, averaged over the
 * coarser cells. The grids need not be nested. */
bool level_compare(Dataset *coarse, Dataset *fine, const Team *team, Level *level, Status *status);

/* Collective. Sets the change of each profile that both results have: the sum of its differences
 * along the channel over the sum of its values or, if that is more, the change of its peak. */
bool level_compare_profiles(Dataset *coarse, Dataset *fine, const Team *team, Level *level,
                            Status *status);

/* For levels from coarse to fine. Without an exact solution, also the Richardson estimates. */
void levels_find_orders(Level *levels, size_t count, bool against_exact);

/* The error, in per cent, that is estimated to remain in a profile of the last of two or more
 * levels; NAN if the last two were not compared in it. */
double levels_remaining_pct(const Level *levels, size_t count, ProfileId id);

#endif
