/* What can be said of an ensemble before it starts: what its members keep, how the ranks are to be
 * grouped, and what its files are called. */
#ifndef AMERTA_STUDY_ENSEMBLE_ENSEMBLE_PLAN_H
#define AMERTA_STUDY_ENSEMBLE_ENSEMBLE_PLAN_H

#include "case/ensemble_case.h"
#include "run/log.h"
#include "study/ensemble/member_record.h"

/* These follow NAME. */
static const char ENSEMBLE_RESULT[] = "_ensemble.nc";
static const char ENSEMBLE_PARTIAL[] = "_ensemble.partial.nc";
static const char ENSEMBLE_JOURNAL[] = "_ensemble.checkpoint";
static const char ENSEMBLE_LOG[] = "_ensemble.log";
static const char ENSEMBLE_STEM[] = "_ensemble";

typedef enum { MEMBERS_CSV, PERCENTILES_CSV, SENSITIVITY_CSV, ENSEMBLE_CSVS } EnsembleCsv;
static const char *const ENSEMBLE_CSV_SUFFIX[ENSEMBLE_CSVS] = {"_members.csv", "_percentiles.csv",
                                                               "_sensitivity.csv"};

/* Read-only once its version is settled, and the same on every rank. */
typedef struct {
    const Ensemble *ensemble;
    const Case *base;
    const Team *team;
    MemberTraits traits;
    RecordLayout layout;
    bool has_one_date;  /* t = 0 has a date, which is the same for all members */
    Extent first_dates; /* the earliest and the latest t = 0 of the dated scenarios, by the clock */
    Text identity;      /* what stored members must share with this ensemble to be its own */
    Text description;   /* the case and the ensemble's keys, for people */
    Text warnings;      /* about the input, a line each */
    uint64_t *checksums;         /* of each scenario's identity */
    bool *has_files;             /* whether each scenario's own files are there, finished */
    double steps, longest_steps; /* estimates: of all members together, and of the longest */
    Case *largest;               /* the scenario that needs most memory; or NULL for the base */
} EnsemblePlan;

/* Collective. Reads and checks every scenario, after which the ensemble reads no more files. It
 * borrows the ensemble and the team, and writes nothing. Needs ensemble_plan_free even if it fails.
 */
bool ensemble_plan(EnsemblePlan *plan, Ensemble *ensemble, const Team *team, Status *status);
void ensemble_plan_free(EnsemblePlan *plan);

/* Gives it the layout and the identity of a format_version. Not collective. */
void ensemble_plan_version(EnsemblePlan *plan, int version);

static inline Path ensemble_path(const EnsemblePlan *plan, const char *suffix)
{
    return path_in(plan->base->output_dir, plan->base->name, suffix);
}

/* The size of the netCDF file, and also of the journal, before any deflation. */
static inline double ensemble_bytes(const EnsemblePlan *plan)
{
    return sizeof(double) * (double)plan->ensemble->members * (double)plan->layout.length;
}

/* A whole number that tells this member's case from any other. */
double member_fingerprint(const EnsemblePlan *plan, int64_t member);

/* The ranks that run one member at a time. */
typedef struct {
    int count; /* of such groups */
    Team team; /* this rank's */
    Resources resources;
} MemberGroups;

/* Collective. Makes as many groups as fit in memory, for so many members still to run. Call
 * team_close on groups->team even if this fails. */
bool ensemble_group_ranks(const EnsemblePlan *plan, int64_t to_run, MemberGroups *groups,
                          Status *status);

#endif
