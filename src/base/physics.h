/* The choices and thresholds of the model, shared by the case, the schemes and the analysis. */
#ifndef AMERTA_BASE_PHYSICS_H
#define AMERTA_BASE_PHYSICS_H

/* m. Water no deeper than this has no velocity. The paper's scheme also keeps depths above it. */
static const double H_FLOOR = 1e-8;

/* m. Diagnostics that divide by the depth leave out cells no deeper than this. */
static const double H_DRY = 1e-2;

typedef enum { SCHEME_MUSCL_HLLC, SCHEME_HANCOCK } SchemeKind;

typedef enum {
    FRICTION_NONE,
    FRICTION_MANNING,
    FRICTION_CHEZY,
    FRICTION_DARCY,
    FRICTION_LINEAR,
    FRICTION_STRICKLER, /* only while a case is read: a finished Case has Manning's law for it */
} FrictionLaw;

/* How the main channel and the overbanks of a surveyed section share the flow. */
typedef enum { CONVEYANCE_DIVIDED, CONVEYANCE_DEBORD } ConveyanceRule;

typedef enum {
    BOUNDARY_TRANSMISSIVE,
    BOUNDARY_WALL,
    BOUNDARY_PERIODIC,
    BOUNDARY_DISCHARGE,
    BOUNDARY_DEPTH,
    BOUNDARY_LEVEL,
    BOUNDARY_NORMAL,
    BOUNDARY_OUTFALL,
    BOUNDARY_RATING,
    BOUNDARY_RESERVOIR, /* only on the left */
} BoundaryKind;

typedef enum { LEFT, RIGHT, SIDES } Side;

#endif
