/* Hands out arrays of one value a cell, padded, each starting on a cache line. */
#ifndef AMERTA_SOLVER_GRID_ARENA_H
#define AMERTA_SOLVER_GRID_ARENA_H

#include "base/status.h"
#include "numerics/step.h"

typedef struct {
    double *next;
    size_t stride;
} Arena;

/* Returns the memory, zeroed and for free(), or NULL. */
double *arena_open(Arena *arena, Cell cells, size_t arrays, Status *status);

/* The next array, or NULL if it is not wanted. */
double *arena_take(Arena *arena, bool wanted);

#endif
