#include "numerics/section/ground_profile.h"

#include <stdlib.h>

#include "numerics/section/section.h"
#include "numerics/section/section_ground.h"

static const double TOP = 1e4;        /* m over the floor: the last row */
static const double HAIR = 1e-7;      /* m: to one side of a level at which the width may jump */
static const double STRAIGHT = 0.005; /* of the width: a row that bends less is left out */

/* Just over a levee, the top width also counts the water that fills the ground behind it. It is
 * then more than at the top of that band. */
double ground_width(const LocalGrid *grid, Site site, double h)
{
    return fmin(section_filled(grid, site, h).width,
                section_filled(grid, site, h + FILLING_BAND).width);
}

static double width_at(const LocalGrid *grid, const Site site[SIDES], double level)
{
    double width = INFINITY;
    for (Side side = LEFT; side < SIDES; side++) {
        const double h = level - site[side].z;
        width = fmin(width, h > 0 ? ground_width(grid, site[side], h) : 0);
    }
    return width;
}

/* The next level above this one at which the width of either site may bend or jump. */
static double next_bend(const LocalGrid *grid, const Site site[SIDES], double level)
{
    double next = INFINITY;
    for (Side side = LEFT; side < SIDES; side++) {
        const double h = level + 2 * HAIR - site[side].z;
        if (h < 0) {
            next = fmin(next, site[side].z);
        } else if (grid->form == FORM_SURVEY) {
            double w;
            const Blend *blend = blend_at(grid->sections, site[side].shape, &w);
            const BlendRow *above = blend_row_at_depth(blend, w, h) + 1;
            next = above < blend->rows + blend->count
                       ? fmin(next, site[side].z + BLEND_DEPTH(above, w))
                       : next;
        }
    }
    return next;
}

/* Counts a row, and stores it too if the profile has room. */
static void add_row(Polyline *profile, double level, double width)
{
    if (profile->at) {
        profile->at[profile->count] = level;
        profile->value[profile->count] = width;
    }
    profile->count++;
}

static void trace(const LocalGrid *grid, const Site site[SIDES], double floor, Polyline *profile)
{
    profile->count = 0;
    add_row(profile, floor, 0);
    for (double level = floor; level < floor + TOP;) {
        add_row(profile, level, width_at(grid, site, level + HAIR));
        level = fmin(next_bend(grid, site, level), floor + TOP);
        add_row(profile, level, width_at(grid, site, level - HAIR));
    }
}

/* Whether the rows between two lie on the line that joins them. */
static bool is_straight(const Polyline *profile, size_t first, size_t last)
{
    const double *at = profile->at;
    const double *width = profile->value;
    const double rise = at[last] - at[first];
    for (size_t k = first + 1; k < last && rise > 0; k++) {
        const double on_line =
            width[first] + (width[last] - width[first]) * ((at[k] - at[first]) / rise);
        if (fabs(width[k] - on_line) > STRAIGHT * width[k]) {
            return false;
        }
    }
    return true;
}

static void thin(Polyline *profile)
{
    size_t kept = 1;
    for (size_t first = 0, k = 1; k < profile->count; k++) {
        if (k + 1 == profile->count || !is_straight(profile, first, k + 1)) {
            profile->at[kept] = profile->at[k];
            profile->value[kept++] = profile->value[k];
            first = k;
        }
    }
    profile->count = kept;
}

bool ground_profile(const LocalGrid *grid, const Site site[SIDES], double floor, Polyline *profile)
{
    *profile = (Polyline){0};
    trace(grid, site, floor, profile);
    profile->at = malloc(2 * profile->count * sizeof(double));
    if (!profile->at) {
        return false;
    }
    profile->value = profile->at + profile->count;
    trace(grid, site, floor, profile);
    for (size_t k = 1; k < profile->count; k++) {
        profile->value[k] = fmax(profile->value[k - 1], profile->value[k]);
    }
    thin(profile);
    return true;
}
