/* The variables of a result file. This one table serves both formats. */
#ifndef AMERTA_IO_SCHEMA_H
#define AMERTA_IO_SCHEMA_H

#include <stdbool.h>
#include <stdint.h>

/* The attribute `format_version` of results and checkpoints. */
enum { FORMAT_VERSION = 4 };

/* The first whose gauges interpolate the level, and whose peaks answer a flood study. */
enum { FLOOD_STUDY_VERSION = 4 };

/* netCDF's default fill value for doubles. */
static const double FILL_VALUE = 9.9692099683868690e+36;

typedef enum {
    ALONG_X = 1,
    ALONG_TIME = 2,
    ALONG_BOTH = ALONG_X | ALONG_TIME,
    ALONG_LIST = 4, /* a dimension of its own, which rank 0 writes whole */
} Shape;

/* What a run may have; a variable is stored when the run has all that it needs. */
typedef enum {
    HAS_EXACT = 1,
    HAS_CHANNEL = 2,
    HAS_WIDTH = 4, /* volumes and discharges are those of the section, not of a metre of it */
    HAS_ENVELOPE = 8,
    HAS_TRAPEZOID = 16,
    HAS_DISCHARGE = 32,
    HAS_PASSING = 64, /* the discharges through the faces, and the peaks that come with them */
    HAS_SECTIONS = 128,
    HAS_DAM = 256,          /* or a reservoir */
    HAS_POOL_INFLOW = 512,  /* into a level pool with a table */
    HAS_ADDED_DEPTH = 1024, /* the case is also run without failure */
} Feature;

/* What a run with these features stored in format_version 1. */
unsigned features_of_version_1(unsigned features);

typedef struct {
    const char *name;
    Shape shape;
    unsigned needs; /* of Feature */
    const char *long_name;
    const char *units;
    const char *units_with_width; /* if they differ: an integral over a section, not per metre */
    const char *axis, *standard_name;
    const char *dimension; /* of an ALONG_LIST */
    bool has_gaps;         /* FILL_VALUE stands where there is no value */
} Variable;

typedef enum {
    /* (time, x) */
    VAR_H,
    VAR_U,
    VAR_Q,
    VAR_ETA,
    VAR_DISCHARGE,
    VAR_AREA,
    VAR_TOP_WIDTH,
    VAR_H_ANALYTICAL,
    VAR_U_ANALYTICAL,
    VAR_H_ERROR,
    VAR_U_ERROR,
    /* (time) */
    VAR_STEP,
    VAR_DT,
    VAR_MASS,
    VAR_MASS_ERR_PCT,
    VAR_MOMENTUM,
    VAR_ENERGY,
    VAR_ENERGY_DISS_PCT,
    VAR_FROUDE_MAX,
    VAR_MASS_INFLOW,
    VAR_MASS_INFLOW_LEFT,
    VAR_MASS_INFLOW_RIGHT,
    VAR_MASS_INFLOW_SOURCES,
    VAR_ENERGY_INFLOW,
    VAR_MASS_RESIDUAL,
    VAR_DISSIPATION,
    VAR_L1_H,
    VAR_L2_H,
    VAR_L1_U,
    VAR_L2_U,
    VAR_L1_Q,
    VAR_L2_Q,
    VAR_L1_U_WET,
    VAR_L2_U_WET,
    VAR_RESERVOIR_LEVEL,
    VAR_RESERVOIR_INFLOW,
    VAR_DAM_DISCHARGE,
    VAR_BREACH_DISCHARGE,
    VAR_TIME, /* written last, so that a record with a time is whole */
    /* (x) */
    VAR_X,
    VAR_Z,
    VAR_WIDTH,
    VAR_BANK_LEFT,
    VAR_BANK_RIGHT,
    VAR_FROUDE_FINAL,
    VAR_ENERGY_HEAD_FINAL,
    VAR_H_MAX,
    VAR_ETA_MAX,
    VAR_U_MAX,
    VAR_ARRIVAL_TIME,
    VAR_DISCHARGE_MAX,
    VAR_PEAK_TIME,
    VAR_HAZARD_MAX,
    VAR_ADDED_DEPTH,
    /* (section) and (point) of a survey */
    VAR_SECTION_X,
    VAR_SECTION_POINTS,
    VAR_SECTION_BANK_LEFT,
    VAR_SECTION_BANK_RIGHT,
    VAR_SECTION_ETA_MAX,
    VAR_POINT_Y,
    VAR_POINT_Z,
    /* (crossing), (outline) and (vertex), each stored only if there are any */
    VAR_CROSSING_X,
    VAR_CROSSING_KIND,
    VAR_CROSSING_HEADWATER_MAX,
    VAR_CROSSING_TAILWATER_MAX,
    VAR_OUTLINE_KIND,
    VAR_OUTLINE_VIEW,
    VAR_OUTLINE_OWNER,
    VAR_OUTLINE_VERTICES,
    VAR_VERTEX_PLACE,
    VAR_VERTEX_Z,
    VARIABLE_COUNT
} VariableId;

extern const Variable VARIABLES[VARIABLE_COUNT];

static inline bool variable_is_stored(VariableId id, unsigned features)
{
    return (VARIABLES[id].needs & ~features) == 0;
}

const char *variable_units(const Variable *variable, unsigned features);

/* How many variables of a shape a run with these features stores. */
int schema_count(Shape shape, unsigned features);

/* The size of one record of nx cells, before any deflation. */
double schema_record_bytes(int64_t nx, unsigned features);

#endif
