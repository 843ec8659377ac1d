/* The reasons why a case may have no steady flow. Each check fails with the place and the reason.
 */
#ifndef AMERTA_SOLVER_STEADY_STEADY_FAULTS_H
#define AMERTA_SOLVER_STEADY_STEADY_FAULTS_H

#include "solver/steady/steady_march.h"

/* Where both ends have known discharges, the sources must make up the difference. */
bool check_closed(const Search *search, const double known[SIDES], double sources, Status *status);

/* Fails if the discharges would need water to enter through an end that is only an outlet. */
bool check_supply(const Search *search, const Course *course, Status *status);

/* The last march must have got its flow through every face. */
bool check_way_out(const Search *search, Status *status);

/* Fails unless the river supplies every withdrawal, along the channel or at an end. It calls
 * search_step. */
bool check_withdrawals(Search *search, Status *status);

/* The cells whose flow is so fast that friction makes waves grow (Vedernikov's number is over 1).
 */
typedef struct {
    int64_t cells;
    bool is_likely; /* they are enough to hold a wave */
    Worst vedernikov;
} RollWaves;

bool find_roll_waves(const Search *search, RollWaves *roll_waves, Status *status);

/* Always false. Not collective. */
bool fail_to_settle(const Search *search, Worst drift, RollWaves roll_waves, Status *status);

#endif
