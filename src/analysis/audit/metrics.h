/* The numbers of an audit. This one table serves the terminal, the CSV and the report. */
#ifndef AMERTA_ANALYSIS_AUDIT_METRICS_H
#define AMERTA_ANALYSIS_AUDIT_METRICS_H

#include <stdbool.h>

/* The six diagnostics of the paper, in its order. */
typedef enum {
    DIAGNOSTIC_SPACETIME,
    DIAGNOSTIC_FINAL_ERROR,
    DIAGNOSTIC_SIMILARITY,
    DIAGNOSTIC_NORMS,
    DIAGNOSTIC_CONSERVATION,
    DIAGNOSTIC_PHASE,
    DIAGNOSTIC_COUNT
} DiagnosticId;

/* Each diagnostic's metrics stand together. An extreme is followed by its place and any time, and
 * a norm's final value by its greatest and its mean. */
typedef enum {
    METRIC_NX,
    METRIC_N_STEPS,
    METRIC_RECORDS,
    METRIC_T_LAST,
    METRIC_UNFINISHED,
    METRIC_H_MIN,
    METRIC_H_MIN_X,
    METRIC_H_MIN_T,
    METRIC_H_MAX,
    METRIC_H_MAX_X,
    METRIC_H_MAX_T,
    METRIC_H_MEAN,
    METRIC_SPEED_MAX,
    METRIC_SPEED_MAX_X,
    METRIC_SPEED_MAX_T,
    METRIC_DISCHARGE_MAX,
    METRIC_DISCHARGE_MAX_X,
    METRIC_HAZARD_MAX,
    METRIC_HAZARD_MAX_X,

    METRIC_ERROR_MAX,
    METRIC_ERROR_MAX_X,
    METRIC_ERROR_MEAN,
    METRIC_ERROR_Q50,
    METRIC_ERROR_Q75,
    METRIC_ERROR_Q90,
    METRIC_ERROR_Q95,
    METRIC_ERROR_Q99,
    METRIC_ERROR_Q999,

    METRIC_SIMILARITY_SIGMA,
    METRIC_SIMILARITY_QUALITY,

    METRIC_L1_H_FINAL,
    METRIC_L1_H_MAX,
    METRIC_L1_H_MEAN,
    METRIC_L2_H_FINAL,
    METRIC_L2_H_MAX,
    METRIC_L2_H_MEAN,
    METRIC_L1_Q_FINAL,
    METRIC_L1_Q_MAX,
    METRIC_L1_Q_MEAN,
    METRIC_L1_U_WET_FINAL,
    METRIC_L1_U_WET_MAX,
    METRIC_L1_U_WET_MEAN,

    METRIC_MASS_INITIAL,
    METRIC_MASS_FINAL,
    METRIC_MASS_INFLOW,
    METRIC_MASS_RESIDUAL_MAX,
    METRIC_MASS_RESIDUAL_RELATIVE,
    METRIC_MASS_TOLERANCE,
    METRIC_ENERGY_INITIAL,
    METRIC_ENERGY_FINAL,
    METRIC_ENERGY_INFLOW,
    METRIC_DISSIPATION_FINAL,
    METRIC_DISSIPATION_MIN,
    METRIC_DISSIPATION_TOLERANCE,
    METRIC_FROUDE_STRICT_MAX,
    METRIC_SUPERCRITICAL_FRACTION,
    METRIC_TV_Q_INITIAL,
    METRIC_TV_Q_FINAL,
    METRIC_TV_Q_GROWTH_MAX,

    METRIC_H_STAR,
    METRIC_U_STAR,
    METRIC_PHASE_CELLS,
    METRIC_PHASE_MEDIAN,
    METRIC_PHASE_MEAN,
    METRIC_PHASE_Q95,
    METRIC_PHASE_MAX,
    METRIC_COUNT
} MetricId;

typedef struct {
    const char *name;
    const char *meaning;
    const char *unit;
    const char *unit_with_width; /* if it differs: an integral over a section, not per metre */
} Metric;

typedef struct {
    const char *name;
    const char *title;
    MetricId first, last;
} Diagnostic;

extern const Metric METRICS[METRIC_COUNT];
extern const Diagnostic DIAGNOSTICS[DIAGNOSTIC_COUNT];

const char *metric_unit(MetricId id, bool has_width);

#endif
