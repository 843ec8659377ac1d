#include "analysis/reference.h"

#include <math.h>
#include <string.h>

/* A wave that changes the depth by less than this fraction is the rounding of no wave at all. */
static const double NO_WAVE = 1e-12;

bool is_riemann_problem(const Case *c)
{
    return c->initial_surface.count == 0 && !case_has_channel(c) && !c->steady_start;
}

/* Whether an end sends no wave of its own. */
static bool end_is_passive(const Case *c, Side side)
{
    const bool still = c->initial_states[side].u == 0 || c->initial_states[side].h == 0;
    return c->end[side].kind == BOUNDARY_TRANSMISSIVE ||
           (c->end[side].kind == BOUNDARY_WALL && still);
}

static double time_to_reach(const Case *c, const Riemann *problem, Side end)
{
    const double outward = end == LEFT ? -1 : 1;
    const double distance = outward * (c->x_start + (end == LEFT ? 0 : c->length) - c->x_dam);
    double first = INFINITY;
    for (Side side = LEFT; side < SIDES; side++) {
        const Wave wave = problem->wave[side];
        const double speed = fmax(outward * wave.head, outward * wave.tail);
        const double h = problem->side[side].h;
        if (speed > 0 && fabs(problem->star.h - h) > NO_WAVE * h) {
            first = fmin(first, distance / speed);
        }
    }
    return first;
}

Reference reference_of(const Case *c, bool true_solution)
{
    if (!is_riemann_problem(c) || !end_is_passive(c, LEFT) || !end_is_passive(c, RIGHT)) {
        return (Reference){.reaches = {INFINITY, INFINITY}};
    }
    const Water left = {c->initial_states[LEFT].h, c->initial_states[LEFT].u};
    const Water right = {c->initial_states[RIGHT].h, c->initial_states[RIGHT].u};
    Reference reference = {.exists = true, .x_dam = c->x_dam};
    reference.dries_right =
        !true_solution && strcmp(c->case_type, "ritter") == 0 && right.h > 0 && right.h < left.h;
    reference.initial = riemann_solve(c->g, left, right);
    reference.later = riemann_solve(c->g, left, reference.dries_right ? (Water){0, 0} : right);
    for (Side end = LEFT; end < SIDES; end++) {
        reference.reaches[end] = time_to_reach(c, &reference.later, end);
    }
    return reference;
}
