#include "exact/riemann.h"

#include <math.h>

#include "base/root.h"

/* The direction in which a side's wave runs through the water. */
static double heading(Side side)
{
    return side == LEFT ? -1 : 1;
}

static double celerity(const Riemann *problem, double h)
{
    return sqrt(problem->g * h);
}

/* A rarefaction keeps u -+ 2c; a shock obeys the Rankine-Hugoniot conditions. */
double riemann_wave_curve(const Riemann *problem, Side side, double h)
{
    const Water from = problem->side[side];
    const double change = h <= from.h
                              ? 2 * (celerity(problem, h) - celerity(problem, from.h))
                              : (h - from.h) * sqrt(0.5 * problem->g * (1 / h + 1 / from.h));
    return from.u + heading(side) * change;
}

static double velocity_mismatch(double h, const void *problem)
{
    return riemann_wave_curve(problem, LEFT, h) - riemann_wave_curve(problem, RIGHT, h);
}

static Water star_state(const Riemann *problem)
{
    const Water *side = problem->side;
    if (side[LEFT].h == 0 || side[RIGHT].h == 0 || velocity_mismatch(0, problem) <= 0) {
        return (Water){0, 0};
    }
    const double h = falling_root(velocity_mismatch, problem, 0, fmax(side[LEFT].h, side[RIGHT].h));
    const double u = riemann_wave_curve(problem, LEFT, h) + riemann_wave_curve(problem, RIGHT, h);
    return (Water){h, 0.5 * u};
}

static Wave wet_wave(const Riemann *problem, Side side)
{
    const Water from = problem->side[side];
    const Water star = problem->star;
    const double sign = heading(side);
    if (star.h > from.h) {
        const double shock =
            from.u + sign * sqrt(0.5 * problem->g * star.h * (star.h / from.h + 1));
        return (Wave){shock, shock};
    }
    return (Wave){from.u + sign * celerity(problem, from.h),
                  riemann_wave_curve(problem, side, star.h) + sign * celerity(problem, star.h)};
}

Riemann riemann_solve(double g, Water left, Water right)
{
    const Water dry = {0, 0};
    Riemann problem = {.g = g, .side = {left.h > 0 ? left : dry, right.h > 0 ? right : dry}};
    problem.star = star_state(&problem);
    for (Side side = LEFT; side < SIDES; side++) {
        if (problem.side[side].h > 0) {
            problem.wave[side] = wet_wave(&problem, side);
        } else {
            const double front = wet_wave(&problem, side == LEFT ? RIGHT : LEFT).tail;
            problem.wave[side] = (Wave){front, front};
        }
    }
    return problem;
}

/* Inside a rarefaction, where the characteristic speed equals xi. */
static Water fan(const Riemann *problem, Side side, double xi)
{
    const Water from = problem->side[side];
    const double c = (2 * celerity(problem, from.h) + heading(side) * (xi - from.u)) / 3;
    return (Water){c * c / problem->g, xi - heading(side) * c};
}

Water riemann_sample(const Riemann *problem, double offset, double t)
{
    if (t <= 0) {
        return problem->side[offset < 0 ? LEFT : RIGHT];
    }
    const double xi = offset / t;
    const Wave *wave = problem->wave;
    if (xi < wave[LEFT].head) {
        return problem->side[LEFT];
    }
    if (xi >= wave[RIGHT].head) {
        return problem->side[RIGHT];
    }
    if (xi < wave[LEFT].tail) {
        return fan(problem, LEFT, xi);
    }
    return xi > wave[RIGHT].tail ? fan(problem, RIGHT, xi) : problem->star;
}

double riemann_greatest_speed(const Riemann *problem)
{
    double speed = fabs(problem->star.u) + celerity(problem, problem->star.h);
    for (Side side = LEFT; side < SIDES; side++) {
        const Water water = problem->side[side];
        speed = fmax(speed, fabs(water.u) + celerity(problem, water.h));
        speed = fmax(speed, fabs(problem->wave[side].tail));
    }
    return speed;
}
