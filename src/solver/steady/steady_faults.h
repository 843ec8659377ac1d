/* The reasons why a case may have no steady flow. Each check fails with the place and the reason.
 */
#ifndef AMERTA_SOLVER_STEADY_STEADY_FAULTS_H
#define AMERTA_SOLVER_STEADY_STEADY_FAULTS_H

#include "solver/steady/steady_march.h"

/* Where both ends have known discharges, the sources must make up the difference. */
bool check_closed(const Search *search, const double known[SIDES], double sources, Status *status);

/* No water may have to come in through a mere outlet. */
bool check_supply(const Search *search, const Course *course, Status *status);

/* The last march must have got its flow through every face. */
bool check_way_out(const Search *search, Status *status);

/* All that is withdrawn, along the channel or at an end, must reach the place. Takes a search_step.
 */
bool check_withdrawals(Search *search, Status *status);

/* The cells whose flow is so fast that friction makes waves grow (Vedernikov's number is over 1).
 */
typedef struct {
    int64_t cells;
    bool is_likely; /* they are enough to hold a wave */
    Worst vedernikov;
} Rolling;

bool find_rolling(const Search *search, Rolling *rolling, Status *status);

/* Always false. Not collective. */
bool fail_to_settle(const Search *search, Worst drift, Rolling rolling, Status *status);

#endif
