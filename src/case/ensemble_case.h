/* A case and its variants, the members: either drawn from distributions, or listed as scenarios.
 * Given the same bytes, every rank reaches the same result. */
#ifndef AMERTA_CASE_ENSEMBLE_CASE_H
#define AMERTA_CASE_ENSEMBLE_CASE_H

#include "case/read_settings.h"
#include "input/file_store.h"
#include "numerics/statistics/distribution.h"
#include "numerics/statistics/sobol.h"
#include "numerics/statistics/variance_shares.h"

enum { MAX_VARIED = SOBOL_DIMENSIONS };

/* One line of `vary`. */
typedef struct {
    int key; /* a KeyId */
    const char *name;
    AdjustmentKind kind;
    Distribution distribution;
} VariedKey;

typedef struct ScenarioCell ScenarioCell;

/* One row of the table `members`. */
typedef struct {
    char *name;
    size_t line;
    ScenarioCell *cells; /* those that are not empty */
    size_t cell_count;
} Scenario;

typedef struct {
    FileStore files;
    Draft *draft;
    Case *base; /* as a plain run would have it */

    int64_t members;
    int64_t member_ranks; /* 0 for auto */
    uint32_t seed;
    VariedKey varied[MAX_VARIED];
    size_t varied_count; /* 0 for scenarios, and otherwise at least 1 */
    Scenario *scenarios; /* NULL, or one for each member */
    char *table_path;    /* of the scenarios */

    char *warnings, *notes; /* as in a Case, about the ensemble's own keys */
} Ensemble;

/* Whether any of the ensemble's keys is given. */
bool draft_has_ensemble_keys(const Draft *draft);

/* The ensemble, for ensemble_free; or NULL, with every fault as a line of `status`. Like
 * draft_resolve it reads files, which may be collective. */
Ensemble *ensemble_read(const Draft *draft, Status *status);
void ensemble_free(Ensemble *ensemble);

/* Adds `key = value` lines that read back as the same ensemble. */
void ensemble_describe(const Ensemble *ensemble, Text *text);

/* Adds those of the lines that decide what any one member draws. An identity has one line for a
 * key, so for that the lines of `vary` are `joined`. */
void ensemble_describe_draws(const Ensemble *ensemble, bool joined, Text *text);

/* What a member draws for varied[input]. */
DrawnInput ensemble_draw(const Ensemble *ensemble, int64_t member, size_t input);

/* The case of a member, with a name of its own, for case_free; or NULL, with STATUS_BAD_INPUT if
 * its values are impossible. It has the grid, the gauges and the gauge interval of the base.
 *
 * A scenario may name files that have not been read yet. A drawn member never does.
 *
 * If it `may_borrow`, the case takes the base's survey, its tables and the ratings of its
 * crossings, unless its draws change the channel. It must then be freed before the ensemble, and
 * lacks the survey's notes and warnings. */
Case *ensemble_member(const Ensemble *ensemble, int64_t member, bool may_borrow, Status *status);

/* Whether t = 0 has a date in both, and the same one. */
bool case_starts_as(const Case *c, const Case *base);

/* Whether all members are one case as long as the dam holds. They then start from one steady flow,
 * for its search sees the dam whole. */
bool ensemble_varies_only_breach(const Ensemble *ensemble);

/* Whether all members take the very same time steps until their breach starts. */
bool ensemble_is_alike_until_breach(const Ensemble *ensemble);

/* Whether a scenario may see other observations than the rest, as one that ends sooner does. */
bool scenarios_observe_differently(const Ensemble *ensemble);

#endif
