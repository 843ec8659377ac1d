#include "case/valley_slope.h"

#include <math.h>
#include <stdlib.h>

/* A line is fitted to the sections within this distance, in m, and to at least and at most so many
 * on each side. Over less, a pool would pass for a steep valley; over more, a steep reach would be
 * missed. */
static const double WINDOW = 500;
enum { LEAST_NEIGHBOURS = 2, MOST_NEIGHBOURS = 200 };

/* Each level is uneven in its own way, so the lesser of their slopes is the valley's. Where a
 * section marks no banks their level is NAN, and the bed alone counts. */
enum { BED, BANK, LEVELS };

typedef struct {
    double x, level[LEVELS];
} ValleyPoint;

static ValleyPoint point_of(const CrossSection *shape)
{
    const GroundPoint *points = shape->points;
    ValleyPoint point = {shape->x, {INFINITY, NAN}};
    for (size_t k = 0; k < shape->count; k++) {
        point.level[BED] = fmin(point.level[BED], points[k].z);
    }
    if (shape->bank[LEFT] > 0 || shape->bank[RIGHT] + 1 < shape->count) {
        point.level[BANK] = fmin(points[shape->bank[LEFT]].z, points[shape->bank[RIGHT]].z);
    }
    return point;
}

static double fitted_slope(const ValleyPoint *first, const ValleyPoint *last)
{
    double mean_x = 0;
    for (const ValleyPoint *at = first; at <= last; at++) {
        mean_x += (at->x - first->x) / (double)(last - first + 1);
    }
    double variance = 0;
    double covariance[LEVELS] = {0};
    for (const ValleyPoint *at = first; at <= last; at++) {
        const double offset = at->x - first->x - mean_x;
        variance += offset * offset;
        for (int level = 0; level < LEVELS; level++) {
            covariance[level] += offset * (at->level[level] - first->level[level]);
        }
    }
    return variance > 0 ? fmin(fabs(covariance[BED]), fabs(covariance[BANK])) / variance : 0;
}

/* The furthest section that counts, in a direction in which there are `room` more. */
static const ValleyPoint *window_end(const ValleyPoint *at, int direction, size_t room)
{
    const ValleyPoint *end = at;
    for (size_t taken = 0; taken < room && taken < MOST_NEIGHBOURS &&
                           (taken < LEAST_NEIGHBOURS || fabs(end[direction].x - at->x) <= WINDOW);
         taken++) {
        end += direction;
    }
    return end;
}

double *valley_slopes(const Survey *survey)
{
    ValleyPoint *points = calloc(survey->count, sizeof *points);
    double *slopes = points ? calloc(survey->count, sizeof *slopes) : NULL;
    for (size_t k = 0; slopes && k < survey->count; k++) {
        points[k] = point_of(&survey->sections[k].shape);
    }
    for (size_t k = 0; slopes && k < survey->count; k++) {
        slopes[k] = fitted_slope(window_end(&points[k], -1, k),
                                 window_end(&points[k], 1, survey->count - 1 - k));
    }
    free(points);
    return slopes;
}
