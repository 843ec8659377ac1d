/* The discharge of a weir, a gate or a dam, from the water on its two sides. Levels are on the
 * datum of the bed; all is in SI units, and per metre in a wide channel. */
#ifndef AMERTA_NUMERICS_STRUCTURE_STRUCTURE_LAW_H
#define AMERTA_NUMERICS_STRUCTURE_STRUCTURE_LAW_H

#include "numerics/polyline.h"

/* A trapezoid that water flows through. All zeros is no opening. */
typedef struct {
    double floor, width, side_slope;
    double height;      /* up to a gate's lip or a pipe's roof; INFINITY if it is open above */
    double coefficient; /* C in Q = C L H^1.5 */
} Opening;

/* A structure as it is during one time step. */
typedef struct {
    Opening crest;            /* a weir, the top of a dam, or the gap under a gate */
    Opening breach;           /* the rest are a dam's */
    const Polyline *spillway; /* level -> discharge, or NULL */
    double release;
} Outlets;

typedef struct {
    double level, head; /* the head is the level and the velocity head */
    double cell_level;  /* before the water has answered the flow */
} Headwater;

typedef struct {
    double level;
    double area, width; /* of the channel at that level; 0 in a pool */
} Tailwater;

typedef struct {
    double discharge, through_breach; /* not negative */
    double jet_area;                  /* at a gate's vena contracta; else INFINITY */
} Passed;

/* Through the crest and the breach, which work alike in both directions. It never falls as the
 * headwater rises or the tailwater falls, and is 0 when they are level. */
Passed openings_pass(const Outlets *outlets, Headwater from, Tailwater to, double g);

double spillway_passes(const Outlets *outlets, Headwater from, Tailwater to);

/* The level below which only the release leaves, the spillway aside. */
double lowest_floor(const Outlets *outlets);

#endif
