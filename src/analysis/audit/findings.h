/* What an audit finds. */
#ifndef AMERTA_ANALYSIS_AUDIT_FINDINGS_H
#define AMERTA_ANALYSIS_AUDIT_FINDINGS_H

#include <stdint.h>

#include "analysis/audit/metrics.h"
#include "base/text.h"
#include "exact/riemann.h"

/* m. The paper's strict Froude number leaves out cells no deeper than this: five times H_DRY. */
static const double H_STRICT = 0.05;

/* m. The phase plane leaves out cells no deeper than this. */
static const double H_PHASE = 1e-3;

enum { CURVE_POINTS = 400 };

/* Evenly spaced in h, from the star state to one side's state. A dry side has no points. */
typedef struct {
    int count;
    Water point[CURVE_POINTS];
} WaveCurve;

typedef enum {
    AUDIT_TIME,
    AUDIT_MASS_RESIDUAL,
    AUDIT_DISSIPATION,
    AUDIT_FROUDE_STRICT,
    AUDIT_TV_GROWTH,
    AUDIT_SERIES_COUNT
} AuditSeriesId;

/* A finding, as one sentence with its figures. */
typedef struct {
    bool holds;
    Text text;
} Verdict;

typedef struct {
    double metric[METRIC_COUNT];           /* NaN where there is no value */
    const char *skipped[DIAGNOSTIC_COUNT]; /* why it does not apply, or NULL */
    Verdict mass, dissipation;
    Text remark; /* about an unfinished run; else empty */
    bool has_width;

    /* For the figures. */
    int64_t records;
    double *series[AUDIT_SERIES_COUNT]; /* a value a record */
    double x_dam;
    double froude_depth;   /* m; the Froude number leaves out cells no deeper than this */
    int64_t first_similar; /* the first record that counts towards self-similarity */
    WaveCurve curve[SIDES];
    int64_t file_bytes, file_modified_ns; /* as the audit began, to tell when it is out of date */
} Audit;

#endif
