/* The case's channel at any place, and what lies between the places where the grid samples it. */
#ifndef AMERTA_SOLVER_GRID_CHANNEL_SITES_H
#define AMERTA_SOLVER_GRID_CHANNEL_SITES_H

#include "case/case.h"
#include "numerics/step.h"

/* On a step, the channel after it. */
Site channel_site(const Case *c, double x);

/* The same, but on a step the channel before it. */
Site channel_site_before(const Case *c, double x);

/* Of the narrowest place: at the bottom, or in a survey the mean over the lowest metre. */
double channel_least_width(const Case *c);

/* Fills the grid's list of Narrows, from the rows of the case's channel or survey. */
bool channel_find_narrows(const Case *c, LocalGrid *grid, Status *status);

#endif
