/* The audit of a run: the paper's six diagnostics, from a result file alone. Every number is the
 * same on all ranks and for any count of them, and no rank holds more than its share of the grid.
 */
#ifndef AMERTA_ANALYSIS_AUDIT_AUDIT_H
#define AMERTA_ANALYSIS_AUDIT_AUDIT_H

#include "analysis/audit/findings.h"
#include "parallel/team.h"

/* Collective. Whether `path` looks like a result file, without reading its fields. */
bool audit_check(const Team *team, const char *path, Status *status);

/* Collective. A foreign or damaged file is STATUS_BAD_INPUT. Call audit_free whatever happens. */
bool audit_file(const Team *team, const char *path, Audit *audit, Status *status);
void audit_free(Audit *audit);

#endif
