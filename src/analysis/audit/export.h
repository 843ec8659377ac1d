/* The files that an audit leaves: NAME_analysis.csv with its numbers, and NAME_analysis.json with
 * all that amerta-plot draws and reports. Nothing here is collective. */
#ifndef AMERTA_ANALYSIS_AUDIT_EXPORT_H
#define AMERTA_ANALYSIS_AUDIT_EXPORT_H

#include "analysis/audit/audit.h"
#include "io/files.h"

/* The `format_version` of the JSON file. */
enum { ANALYSIS_FORMAT_VERSION = 1 };

typedef struct {
    Path folder, csv, json;
} AuditPaths;

/* For the result file `input`: in `folder`, or beside the input if that is NULL. */
AuditPaths audit_paths(const char *input, const char *folder);

/* Whether two audits would be written to the same files, however their folders are spelt. */
bool audit_paths_collide(const AuditPaths *one, const AuditPaths *other);

bool audit_export(const Audit *audit, const AuditPaths *paths, Status *status);

#endif
