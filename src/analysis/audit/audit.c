#include "analysis/audit/audit.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "analysis/audit/diagnostics.h"

enum { NANOSECONDS = 1000000000 };

typedef struct {
    SpaceTime field;
    Similarity similarity;
    Budgets budgets;
} AuditPass;

static bool feed_records(AuditPass *pass, Trajectory *run, Audit *audit, Status *status)
{
    for (int64_t record = 0; record < run->records; record++) {
        StoredSnapshot now;
        if (!trajectory_snapshot(run, record, &now, status) ||
            !budgets_add(&pass->budgets, run, &now, audit, status)) {
            return false;
        }
        spacetime_add(&pass->field, run, &now);
        similarity_add(&pass->similarity, run, &now);
    }
    return true;
}

static bool measure_all_records(Trajectory *run, Audit *audit, Status *status)
{
    AuditPass *pass = allocate(1, sizeof *pass, status);
    if (!team_agree(run->team, status)) {
        free(pass);
        return false;
    }
    spacetime_start(&pass->field);
    const bool ok = similarity_start(&pass->similarity, run, audit, status) &&
                    budgets_start(&pass->budgets, run, audit, status) &&
                    feed_records(pass, run, audit, status) &&
                    spacetime_finish(&pass->field, run, audit, status) &&
                    similarity_finish(&pass->similarity, run, audit, status);
    if (ok) {
        budgets_finish(&pass->budgets, run, audit);
    }
    budgets_free(&pass->budgets);
    free(pass);
    return ok;
}

static bool prepare(Audit *audit, const Trajectory *run, Status *status)
{
    audit->records = run->records;
    audit->has_width = run->has_width;
    for (AuditSeriesId id = 0; id < AUDIT_SERIES_COUNT; id++) {
        audit->series[id] = allocate((size_t)run->records, sizeof(double), status);
    }
    if (!team_agree(run->team, status)) {
        return false;
    }
    memcpy(audit->series[AUDIT_TIME], run->time, (size_t)run->records * sizeof *run->time);
    const double t_last = run->time[run->records - 1];
    if (!run->is_finished) {
        audit->metric[METRIC_UNFINISHED] = 1;
        text_add(&audit->remark,
                 "The run is unfinished: its last whole record, taken as final here, is at "
                 "t = %.6g s of %.6g s.",
                 t_last, run->t_final);
    }
    return true;
}

static void stamp(Audit *audit, const char *path)
{
    struct stat facts;
    if (stat(path, &facts) == 0) {
        audit->file_bytes = facts.st_size;
        audit->file_modified_ns =
            (int64_t)facts.st_mtim.tv_sec * NANOSECONDS + facts.st_mtim.tv_nsec;
    }
}

bool audit_check(const Team *team, const char *path, Status *status)
{
    Trajectory run;
    trajectory_open(&run, team, path, status);
    return trajectory_close(&run, status);
}

bool audit_file(const Team *team, const char *path, Audit *audit, Status *status)
{
    *audit = (Audit){.x_dam = NAN};
    for (MetricId id = 0; id < METRIC_COUNT; id++) {
        audit->metric[id] = NAN;
    }
    stamp(audit, path);

    Trajectory run;
    const bool ok = trajectory_open(&run, team, path, status) &&
                    trajectory_load_grid(&run, status) && prepare(audit, &run, status) &&
                    measure_all_records(&run, audit, status) &&
                    peaks_measure(&run, audit, status) && phase_measure(&run, audit, status) &&
                    final_error_measure(&run, audit, status) && norms_measure(&run, audit, status);
    if (ok) {
        text_complete(&audit->mass.text, status);
        text_complete(&audit->dissipation.text, status);
        text_complete(&audit->remark, status);
        team_agree(team, status);
    }
    return trajectory_close(&run, status);
}

void audit_free(Audit *audit)
{
    for (AuditSeriesId id = 0; id < AUDIT_SERIES_COUNT; id++) {
        free(audit->series[id]);
    }
    text_free(&audit->mass.text);
    text_free(&audit->dissipation.text);
    text_free(&audit->remark);
}
