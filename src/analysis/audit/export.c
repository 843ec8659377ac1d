#include "analysis/audit/export.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "io/csv.h"

static const char *const SERIES_NAMES[AUDIT_SERIES_COUNT] = {
    [AUDIT_TIME] = "time",
    [AUDIT_MASS_RESIDUAL] = "mass_residual",
    [AUDIT_DISSIPATION] = "dissipation",
    [AUDIT_FROUDE_STRICT] = "froude_strict",
    [AUDIT_TV_GROWTH] = "tv_q_growth",
};

AuditPaths audit_paths(const char *input, const char *folder)
{
    const char *name = base_name(input);
    Path stem = path_in("", name, "");
    char *extension = strrchr(stem.text, '.');
    if (extension && strcmp(extension, ".nc") == 0) {
        *extension = '\0';
    }
    AuditPaths paths = {.folder = path_in("", folder ? folder : "", "")};
    if (!folder) {
        snprintf(paths.folder.text, sizeof paths.folder.text, "%.*s", (int)(name - input), input);
    }
    paths.csv = path_in(paths.folder.text, stem.text, "_analysis.csv");
    paths.json = path_in(paths.folder.text, stem.text, "_analysis.json");
    if (paths.folder.text[0] == '\0') {
        paths.folder = path_in("", ".", "");
    }
    return paths;
}

static bool same_folder(const char *one, const char *other)
{
    struct stat first;
    struct stat second;
    return strcmp(one, other) == 0 ||
           (stat(one, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
            first.st_ino == second.st_ino);
}

bool audit_paths_collide(const AuditPaths *one, const AuditPaths *other)
{
    return strcmp(base_name(one->csv.text), base_name(other->csv.text)) == 0 &&
           same_folder(one->folder.text, other->folder.text);
}

static void build_csv(const Audit *audit, Text *csv)
{
    text_add(csv, "metric,value,unit\n");
    for (MetricId id = 0; id < METRIC_COUNT; id++) {
        if (!isnan(audit->metric[id])) {
            csv_text(csv, METRICS[id].name);
            csv_number(csv, audit->metric[id]);
            csv_text(csv, metric_unit(id, audit->has_width));
            csv_end_row(csv);
        }
    }
}

/* The JSON holds only this program's own words, none of which needs an escape. */

static Word json_number(double value)
{
    return isfinite(value) ? number_word(value) : (Word){"null"};
}

static void add_diagnostic(Text *json, const Audit *audit, DiagnosticId id)
{
    const Diagnostic *diagnostic = &DIAGNOSTICS[id];
    text_add(json, "\n{\"name\": \"%s\", \"title\": \"%s\", \"skipped\": \"%s\", \"metrics\": [",
             diagnostic->name, diagnostic->title, audit->skipped[id] ? audit->skipped[id] : "");
    for (MetricId m = diagnostic->first; m <= diagnostic->last; m++) {
        text_add(json,
                 "\n {\"name\": \"%s\", \"meaning\": \"%s\", \"unit\": \"%s\", \"value\": %s}%s",
                 METRICS[m].name, METRICS[m].meaning, metric_unit(m, audit->has_width),
                 json_number(audit->metric[m]).text, m < diagnostic->last ? "," : "]}");
    }
}

static void add_verdict(Text *json, const Verdict *verdict, const char *after)
{
    text_add(json, "\n{\"holds\": %s, \"text\": \"%s\"}%s", verdict->holds ? "true" : "false",
             text_string(&verdict->text), after);
}

static void add_series(Text *json, const Audit *audit, AuditSeriesId id)
{
    text_add(json, "\n\"%s\": [", SERIES_NAMES[id]);
    for (int64_t record = 0; record < audit->records; record++) {
        text_add(json, "%s%s", record > 0 ? "," : "", json_number(audit->series[id][record]).text);
    }
    text_add(json, "]");
}

static void add_curve(Text *json, const WaveCurve *curve, const char *after)
{
    text_add(json, "\n[");
    for (int i = 0; i < curve->count; i++) {
        text_add(json, "%s[%s,%s]", i > 0 ? "," : "", json_number(curve->point[i].h).text,
                 json_number(curve->point[i].u).text);
    }
    text_add(json, "]%s", after);
}

static void build_json(const Audit *audit, Text *json)
{
    text_add(json, "{\"format_version\": %d, \"amerta_version\": \"%s\",\n",
             ANALYSIS_FORMAT_VERSION, AMERTA_VERSION);
    text_add(json, "\"source\": {\"bytes\": %lld, \"modified_ns\": %lld},\n",
             (long long)audit->file_bytes, (long long)audit->file_modified_ns);
    text_add(json, "\"remark\": \"%s\",\n\"verdicts\": [", text_string(&audit->remark));
    add_verdict(json, &audit->mass, ",");
    add_verdict(json, &audit->dissipation, "],\n\"diagnostics\": [");
    for (DiagnosticId id = 0; id < DIAGNOSTIC_COUNT; id++) {
        add_diagnostic(json, audit, id);
        text_add(json, "%s", id + 1 < DIAGNOSTIC_COUNT ? "," : "],\n");
    }
    text_add(json, "\"x_dam\": %s, \"first_similar_record\": %lld,\n",
             json_number(audit->x_dam).text, (long long)audit->first_similar);
    text_add(json, "\"h_strict\": %s, \"h_phase\": %s,\n\"wave_curves\": [",
             json_number(audit->froude_depth).text, json_number(H_PHASE).text);
    add_curve(json, &audit->curve[LEFT], ",");
    add_curve(json, &audit->curve[RIGHT], "],\n\"series\": {");
    for (AuditSeriesId id = 0; id < AUDIT_SERIES_COUNT; id++) {
        add_series(json, audit, id);
        text_add(json, "%s", id + 1 < AUDIT_SERIES_COUNT ? "," : "}}\n");
    }
}

bool audit_export(const Audit *audit, const AuditPaths *paths, Status *status)
{
    Text csv = {0};
    Text json = {0};
    build_csv(audit, &csv);
    build_json(audit, &json);
    const bool written = text_complete(&csv, status) && text_complete(&json, status) &&
                         folder_make(paths->folder.text, status) &&
                         file_replace(paths->csv.text, text_string(&csv), status) &&
                         file_replace(paths->json.text, text_string(&json), status);
    text_free(&csv);
    text_free(&json);
    return written;
}
