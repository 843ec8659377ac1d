/* The channel kernel's first order, one face at a time, from the water of a Search. Cells and faces
 * are local. Nothing here is collective. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_FACES_H
#define AMERTA_SOLVER_STEADY_STEADY_FACES_H

#include "solver/steady/steady_search.h"

/* See LinkFlow. All are towards +x. */
typedef struct {
    double discharge, push[SIDES], unspent;
    bool is_coupled;
} Passing;

Passing face_passing(const Search *search, Cell face);

/* The force on a cell's water towards +x, over the density. It is 0 in steady flow. */
double cell_force(const Search *search, Cell cell);

#endif
