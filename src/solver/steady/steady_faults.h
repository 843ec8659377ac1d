/* The reasons why a case may have no steady flow. Each check fails with the place and the reason.
 */
#ifndef AMERTA_SOLVER_STEADY_STEADY_FAULTS_H
#define AMERTA_SOLVER_STEADY_STEADY_FAULTS_H

#include "solver/steady/steady_march.h"
#include "solver/steady/steady_trial.h"

/* Where both ends have known discharges, the sources must make up the difference. */
bool check_closed(const Search *search, const double known[SIDES], double sources, Status *status);

/* Fails if the discharges would need water to enter through an end that is only an outlet. */
bool check_supply(const Search *search, const Course *course, Status *status);

/* The last march must have got its flow through every face. */
bool check_way_out(const Search *search, Status *status);

/* Fails unless the river supplies every withdrawal, along the channel or at an end. It calls
 * search_step. */
bool check_withdrawals(Search *search, Status *status);

/* Always false. Not collective. */
bool fail_to_settle(const Search *search, const Trial *trial, Status *status);

#endif
