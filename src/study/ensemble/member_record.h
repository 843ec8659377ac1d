/* What is kept of each member: a record of doubles. One list of its items serves the journal, the
 * netCDF file and the tables. FILL_VALUE stands where there is no value. Nothing is collective. */
#ifndef AMERTA_STUDY_ENSEMBLE_MEMBER_RECORD_H
#define AMERTA_STUDY_ENSEMBLE_MEMBER_RECORD_H

#include "run/gauge_peaks.h"
#include "run/gauges.h"

/* Stored files hold these numbers. */
typedef enum {
    MEMBER_OK,
    MEMBER_CUT_SHORT, /* it ran to t_final, but its flood was still rising */
    MEMBER_FAILED,
    MEMBER_IMPOSSIBLE,
    MEMBER_STATUSES
} MemberStatus;

extern const char *const MEMBER_STATUS_NAMES[MEMBER_STATUSES];

/* The single numbers with which every record begins. */
typedef enum {
    FIGURE_FINGERPRINT, /* of the member's case */
    FIGURE_STATUS,
    FIGURE_DAM_DISCHARGE_MAX,
    FIGURE_BREACH_START,
    FIGURE_BREACH_WIDTH,
    FIGURE_BREACH_TIME,
    FIGURE_RMSE,
    FIGURE_RMSE_DISCHARGE, /* only beside an RMSE of levels */
    MEMBER_FIGURES
} FigureId;

typedef struct {
    double of[MEMBER_FIGURES];
} MemberFigures;

static inline bool member_has_results(const MemberFigures *figures)
{
    return figures->of[FIGURE_STATUS] < MEMBER_FAILED;
}

/* The reason for a member's status, and its warnings: lines of text, padded with zeros. */
enum { REASON_DOUBLES = 64, REASON_ROOM = REASON_DOUBLES * sizeof(double) };

typedef enum {
    ITEM_FIGURE, /* `source` is a FigureId */
    ITEM_REASON,
    ITEM_PEAK,   /* a PeakColumn, with a column for each gauge */
    ITEM_SERIES, /* a place in GAUGE_VARIABLES, with a row for each gauge and a column for each time
                  */
    ITEM_ENVELOPE, /* a VariableId, with a column for each cell */
} ItemKind;

typedef struct {
    char name[32];
    const char *long_name, *units;
    ItemKind kind;
    int source;
    int64_t offset, rows, columns; /* in doubles */
} RecordItem;

static inline bool item_is(const RecordItem *item, ItemKind kind, int source)
{
    return item->kind == kind && item->source == source;
}

enum { MOST_ITEMS = MEMBER_FIGURES + 1 + PEAK_COLUMNS + GAUGE_COLUMNS + VARIABLE_COUNT };

/* What any of the members has. */
typedef struct {
    unsigned features;
    bool has_breach;
    bool observes_water, observes_discharge;
    double t_final; /* the longest */
} MemberTraits;

typedef struct {
    RecordItem items[MOST_ITEMS]; /* the fingerprint is last, so a file that has it is whole */
    size_t count;
    int64_t head;        /* the doubles before the envelopes, which one rank holds whole */
    int64_t length;      /* of the whole record */
    bool observes_water; /* so that the RMSE is of depths and levels */
    int version;         /* of the format */
    int64_t samples;
    double interval, t_final;
} RecordLayout;

void traits_add(MemberTraits *traits, const Case *c);

RecordLayout record_layout(const Case *base, MemberTraits traits, int version);

/* NULL if the record has no such item. */
const RecordItem *record_item(const RecordLayout *layout, ItemKind kind, int source);

static inline double record_time(const RecordLayout *layout, int64_t sample)
{
    return sample + 1 < layout->samples ? (double)sample * layout->interval : layout->t_final;
}

#endif
