/* The exact solution of the Riemann problem on a flat, frictionless bed: any two states, either
 * of them dry, with or without a dry gap opening between them. */
#ifndef AMERTA_EXACT_RIEMANN_H
#define AMERTA_EXACT_RIEMANN_H

#include "base/physics.h"

typedef struct {
    double h; /* m */
    double u; /* m/s; 0 where dry */
} Water;

/* A shock if head == tail, else a rarefaction. Speeds in m/s. */
typedef struct {
    double head; /* the edge that meets the undisturbed water */
    double tail; /* the edge that meets the star state, or the dry bed */
} Wave;

typedef struct {
    double g;
    Water side[SIDES];
    Water star;       /* between the waves; h = 0 if that region is dry */
    Wave wave[SIDES]; /* a dry side has none, and both its speeds are those of the wet front */
} Riemann;

Riemann riemann_solve(double g, Water left, Water right);

/* The solution at `offset` = x - x_dam and time t >= 0. */
Water riemann_sample(const Riemann *problem, double offset, double t);

/* The velocity that one wave leaves behind it as it takes that side's wet state to depth h: the
 * wave curve in the phase plane. */
double riemann_wave_curve(const Riemann *problem, Side side, double h);

/* The greatest |u| + c anywhere in the solution. */
double riemann_greatest_speed(const Riemann *problem);

#endif
