/* A case: validated, complete and read-only. SI units throughout. Knows nothing of MPI. */
#ifndef AMERTA_CASE_CASE_H
#define AMERTA_CASE_CASE_H

#include <math.h>
#include <stdint.h>

#include "base/physics.h"
#include "base/text.h"
#include "case/structures.h"
#include "input/date.h"
#include "input/survey/survey.h"
#include "numerics/polyline.h"
#include "numerics/section/sections.h"

typedef enum { FORMAT_NETCDF4, FORMAT_PNETCDF } FileFormat;

enum { OUTPUT_EVERY_AUTO = -1 };
enum { BUILTIN_CASES = 4 }; /* "case1" to "case4" */

/* The state on one side of the dam. */
typedef struct {
    double h, u; /* with `eta`, h is the depth at the dam; with an initial table, both are 0 */
    double eta;  /* the surface level that stands in place of h, or NAN */
} InitialState;

/* One end of the channel. A Polyline has no rows unless `kind` uses it; all but `rating` are in
 * time. */
typedef struct {
    BoundaryKind kind;
    Polyline discharge; /* positive towards +x; for BOUNDARY_RESERVOIR, its optional inflow */
    Polyline depth;     /* for BOUNDARY_DEPTH, and optional for BOUNDARY_DISCHARGE */
    Polyline level;
    Polyline rating; /* level -> outward discharge: two rows or more, never falling or negative */
    double slope;    /* the friction slope of a BOUNDARY_NORMAL; 0 for that of the bed */
} CaseEnd;

typedef struct {
    double from, to;    /* from <= to, inside the domain; equal for a point */
    Polyline discharge; /* in time, in total over the reach; negative for an abstraction */
} CaseInflow;

typedef enum { OBSERVED_H, OBSERVED_ETA, OBSERVED_DISCHARGE, OBSERVED_QUANTITIES } ObservedQuantity;

typedef struct {
    double time; /* from 0 to t_final; or NAN for a high-water mark, to compare with the peak */
    double x;    /* inside the domain */
    ObservedQuantity quantity;
    double value;
} Observation;

typedef struct CaseOrigin CaseOrigin; /* the settings as given; private to case/ */

typedef struct {
    char *scenario_name, *case_type;
    char *name; /* NAME of the output files: one safe path component */

    double g, cfl, t_final;
    double x_start, length; /* the domain is [x_start, x_start + length] */
    int64_t nx;
    SchemeKind scheme; /* `auto` is resolved */
    bool has_date;
    Date start_date; /* of t = 0, if there is a date */

    /* The initial state: two sides of a dam, unless the table `initial` gave rows. */
    double x_dam;
    InitialState initial_states[SIDES];
    Polyline initial_surface; /* along x: h, or eta if initial_is_level */
    Polyline initial_flow;    /* along x: u, or q (m2/s) if initial_is_q; no rows is rest */
    bool initial_is_level, initial_is_q;
    bool initial_is_total; /* with initial_is_q: the flow is the whole discharge, m3/s */
    bool initial_is_given; /* some key states a depth or a level; else they are the defaults */
    bool steady_start;     /* the state above is only a first guess of the steady flow */

    /* The channel, each Polyline along x. A uniform value is one row. */
    Polyline bed; /* no rows: flat at z = 0. `bed_slope` gives two rows, with z = 0 at the right */
    Polyline width; /* no rows: a wide channel */
    double side_slope;
    FrictionLaw friction; /* never FRICTION_STRICKLER: that becomes Manning's law, with n = 1 / K */
    Polyline roughness;

    /* A surveyed river, in place of `width`. Its lowest points are `bed`. */
    bool is_surveyed;
    ConveyanceRule conveyance;
    bool transition_losses, overbank_lengths;
    bool smooth_walls;
    bool walls_in_doubt; /* rough by default, although the survey's program has smooth ones */
    char *crs;           /* of the map coordinates, as AUTHORITY:CODE; or NULL */
    Survey survey;
    Sections sections;

    Polyline rain; /* in time; no rows if there is none, or it is the number 0 */
    CaseInflow *inflows;
    size_t inflow_count;
    bool inflow_has_momentum; /* it joins at the river's velocity */
    CaseEnd end[SIDES];

    CasePool pool; /* if the left end is BOUNDARY_RESERVOIR */
    CaseDam dam;
    CaseStructure *structures; /* in the order of their keys, and then the survey's */
    size_t structure_count;

    double *gauges;
    char **gauge_names;       /* NULL, or one for each gauge: printable UTF-8, no two alike */
    double *gauge_thresholds; /* NULL, or a level for each gauge; NAN where it has none */
    size_t gauge_count;
    double gauge_interval;     /* positive */
    double arrival_depth;      /* positive */
    Observation *observations; /* of all tables, sorted by x, then quantity, then time */
    size_t observation_count;

    char *output_dir;
    FileFormat format;
    int64_t deflate;
    int64_t output_every;                     /* or OUTPUT_EVERY_AUTO */
    double output_interval;                   /* 0 if not given */
    double checkpoint_interval, max_walltime; /* wall-clock seconds; 0 if not given */
    int64_t nthreads, n_snaps, anim_frames, anim_fps;
    bool save_netcdf, save_csv, save_diagnostics, save_animation;
    bool skip_undisturbed;
    bool without_failure; /* only with a breach */

    char *warnings; /* about input that is valid but probably not meant, a line each; or "" */
    char *notes;    /* of what was converted or assumed in reading it, likewise */
    char *draws;    /* what a member of an ensemble drew, on one line; or NULL */
    CaseOrigin *origin;
} Case;

void case_free(Case *c);

/* The same case with no breach and no observations, under a name of its own; or NULL. It borrows
 * all that `c` holds, so it is freed first, and by free(). */
Case *case_without_failure(const Case *c, Status *status);

static inline double case_dx(const Case *c)
{
    return c->length / (double)c->nx;
}

/* The centre of the cell with global index `cell`. */
static inline double case_x(const Case *c, int64_t cell)
{
    return c->x_start + ((double)cell + 0.5) * case_dx(c);
}

/* Whether there is a width or a survey, so that discharges are totals, not per metre. */
static inline bool case_has_width(const Case *c)
{
    return c->width.count > 0 || c->is_surveyed;
}

static inline const char *case_discharge_unit(const Case *c)
{
    return case_has_width(c) ? "m3/s" : "m2/s";
}

/* Whether there is a bed, a width, friction, a source, a reservoir or a structure. */
static inline bool case_has_channel(const Case *c)
{
    return c->bed.count > 0 || case_has_width(c) || c->friction != FRICTION_NONE ||
           c->rain.count > 0 || c->inflow_count > 0 || c->end[LEFT].kind == BOUNDARY_RESERVOIR ||
           c->dam.stands || c->structure_count > 0;
}

/* NAN if the gauge has none. */
static inline double case_threshold(const Case *c, size_t gauge)
{
    return c->gauge_thresholds ? c->gauge_thresholds[gauge] : NAN;
}

static inline bool case_threshold_is(const Case *c, size_t gauge, double level)
{
    const double threshold = case_threshold(c, gauge);
    return threshold == level || (isnan(threshold) && isnan(level));
}

/* Whether the file at `path` is one of the tables that the case was read from. */
bool case_reads_file(const Case *c, const char *path);

/* "muscl-hllc" or "hancock". */
const char *scheme_name(SchemeKind scheme);

/* Adds the list of keys for --help, with meanings and defaults. */
void case_keys_help(Text *text);

/* Adds the resolved case, as `key = value` lines that read back as the same case. */
void case_describe(const Case *c, Text *text);

/* Calls `visit` for each key that case_describe would write, once a key, with either its number
 * (and `text` NULL) or its text. */
typedef void CaseVisitor(void *context, const char *key, double number, const char *text);
void case_visit(const Case *c, CaseVisitor *visit, void *context);

/* Adds `key = value` lines for all that decides the stored results, with each table as a checksum
 * of its numbers. Keys that may change between the attempts of one run (folder, threads, wall-clock
 * times, figures) are left out. Files store this text, so later versions must write the same. */
void case_identity(const Case *c, Text *text);

/* Whether two identities are equal. If not, adds a line for each key that differs, with the value
 * in `stored` and in `current`. */
bool case_identities_match(const char *stored, const char *current, Text *differences);

#endif
