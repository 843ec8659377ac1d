/* A structure is a list of openings. Each has a law for its discharge, from the water on its two
 * sides. Levels are on the datum of the bed; all is in SI units, and per metre in a wide channel.
 */
#ifndef AMERTA_NUMERICS_STRUCTURE_OPENING_H
#define AMERTA_NUMERICS_STRUCTURE_OPENING_H

#include <stdbool.h>

#include "base/physics.h"
#include "numerics/polyline.h"
#include "numerics/section/ground_profile.h"

typedef enum {
    OPENING_WEIR, /* open above: a weir, the top of a dam, or an open breach */
    OPENING_SILL, /* a weir across the whole section, whose crest is the ground where that is higher
                   */
    OPENING_GATE, /* the gap under a sluice gate */
    OPENING_PIPE, /* a hole through an embankment */
    OPENING_SPILLWAY, /* known by its rating curve; it passes water only towards +x */
    OPENING_KINDS
} OpeningKind;

/* A trapezoid that water flows through, unless it is a sill or a spillway. */
typedef struct {
    OpeningKind kind;
    bool is_breach;
    double floor, width, side_slope;
    double height;           /* up to a gate's lip or a pipe's roof */
    double coefficient;      /* C in Q = C L H^1.5, while it flows as a weir */
    const Polyline *rating;  /* of a spillway: level -> discharge */
    const Polyline *heights; /* of a gate: time -> height */
    GroundProfile crest;     /* of a sill */
} Opening;

enum { MOST_OPENINGS = 4 };

/* A structure as it is during one time step. Starts as {0}, which is a wall. */
typedef struct {
    Opening of[MOST_OPENINGS];
    int count;
    double release; /* a discharge that passes towards +x whatever the levels */
} Openings;

void openings_add(Openings *openings, Opening opening);

typedef struct {
    Side side;          /* of the structure */
    double level, head; /* the head is the level plus the velocity head */
    double cell_level;  /* before the flow through the structure has drawn it down */
} Headwater;

typedef struct {
    double level;
    double area, width; /* of the channel at that level; 0 in a pool */
} Tailwater;

typedef struct {
    double discharge, through_breach; /* not negative */
    double jet_area;                  /* at a gate's vena contracta; else INFINITY */
} OpeningFlow;

/* The level below which only a spillway or the release passes water. */
double lowest_floor(const Openings *openings);

#endif
