/* amerta-mpi analyze: audits result files, and prints their numbers side by side. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/audit/export.h"
#include "cli/commands.h"
#include "cli/console.h"

enum { NAME_WIDTH = 24, UNIT_WIDTH = 16, VALUE_WIDTH = 13, SHOWN_DIGITS = 6 };

/* Whole numbers below this, counts among them, are shown with every digit. */
static const double LEAST_ABBREVIATED = 1e11;

static void print_value(double value)
{
    if (isnan(value)) {
        printf(" %*s", VALUE_WIDTH, "-");
    } else if (value == floor(value) && fabs(value) < LEAST_ABBREVIATED) {
        printf(" %*.0f", VALUE_WIDTH, value);
    } else {
        printf(" %*.*g", VALUE_WIDTH, SHOWN_DIGITS, value);
    }
}

/* Names both units if only some of the channels have a width. */
static Word shared_unit(const Audit *audits, size_t count, MetricId id)
{
    Word unit;
    size_t with_width = 0;
    for (size_t i = 0; i < count; i++) {
        with_width += audits[i].has_width;
    }
    const bool mixed = with_width > 0 && with_width < count && METRICS[id].unit_with_width;
    snprintf(unit.text, sizeof unit.text, "%s%s%s", metric_unit(id, with_width == count),
             mixed ? " or " : "", mixed ? METRICS[id].unit_with_width : "");
    return unit;
}

static void print_metric(const Audit *audits, size_t count, MetricId id)
{
    bool known = false;
    for (size_t i = 0; i < count; i++) {
        known |= !isnan(audits[i].metric[id]);
    }
    if (known) {
        printf("  %-*s %-*s", NAME_WIDTH, METRICS[id].name, UNIT_WIDTH,
               shared_unit(audits, count, id).text);
        for (size_t i = 0; i < count; i++) {
            print_value(audits[i].metric[id]);
        }
        printf("\n");
    }
}

static Word tag(size_t input)
{
    Word word;
    snprintf(word.text, sizeof word.text, "[%zu]", input + 1);
    return word;
}

/* The reason for which every audit skips the diagnostic, or NULL. */
static const char *shared_reason(const Audit *audits, size_t count, DiagnosticId id)
{
    for (size_t i = 0; i < count; i++) {
        if (!audits[i].skipped[id] || strcmp(audits[i].skipped[id], audits[0].skipped[id]) != 0) {
            return NULL;
        }
    }
    return audits[0].skipped[id];
}

static void print_diagnostic(const Audit *audits, size_t count, DiagnosticId id)
{
    printf("\n%-*s", (int)sizeof "  " + NAME_WIDTH + UNIT_WIDTH, DIAGNOSTICS[id].title);
    for (size_t i = 0; i < count; i++) {
        printf(" %*s", VALUE_WIDTH, tag(i).text);
    }
    printf("\n");
    for (MetricId metric = DIAGNOSTICS[id].first; metric <= DIAGNOSTICS[id].last; metric++) {
        print_metric(audits, count, metric);
    }
    for (size_t i = 0; i < count; i++) {
        if (audits[i].skipped[id]) {
            printf("  %s skipped: %s\n", tag(i).text, audits[i].skipped[id]);
        }
    }
}

static void print_audits(const Audit *audits, size_t count, const Options *options)
{
    for (size_t i = 0; i < count; i++) {
        printf("%s %s\n", tag(i).text, options->inputs[i]);
    }
    for (DiagnosticId id = 0; id < DIAGNOSTIC_COUNT; id++) {
        if (!shared_reason(audits, count, id)) {
            print_diagnostic(audits, count, id);
        }
    }
    const char *gap = "\n";
    for (DiagnosticId id = 0; id < DIAGNOSTIC_COUNT; id++) {
        const char *reason = shared_reason(audits, count, id);
        if (reason) {
            printf("%s%s is skipped: %s\n", gap, DIAGNOSTICS[id].title, reason);
            gap = "";
        }
    }
    for (size_t i = 0; i < count; i++) {
        const Audit *audit = &audits[i];
        printf("\n");
        if (audit->remark.length > 0) {
            printf("%s %s\n", tag(i).text, text_string(&audit->remark));
        }
        printf("%s %s\n", tag(i).text, text_string(&audit->mass.text));
        printf("%s %s\n", tag(i).text, text_string(&audit->dissipation.text));
        printf("%s Wrote %s\n", tag(i).text,
               audit_paths(options->inputs[i], options->output_dir).csv.text);
    }
}

static bool check_output_names(const Options *options, size_t count, Status *status)
{
    for (size_t i = 1; i < count; i++) {
        const AuditPaths paths = audit_paths(options->inputs[i], options->output_dir);
        for (size_t earlier = 0; earlier < i; earlier++) {
            const AuditPaths taken = audit_paths(options->inputs[earlier], options->output_dir);
            if (audit_paths_collide(&paths, &taken)) {
                return status_fail(status, STATUS_BAD_INPUT, "%s and %s would both write %s; %s",
                                   options->inputs[earlier], options->inputs[i], paths.csv.text,
                                   options->output_dir ? "leave out -o, or rename one"
                                                       : "leave one out, or rename it");
            }
        }
    }
    return true;
}

/* Names every unfit file at once, before any time is spent on the others. */
static bool check_inputs(const Team *team, const Options *options, size_t count, Status *status)
{
    Text faults = {0};
    for (size_t i = 0; i < count && status_ok(status); i++) {
        Status own = {0};
        if (audit_check(team, options->inputs[i], &own)) {
            continue;
        }
        if (own.stranded || own.code != STATUS_BAD_INPUT) {
            *status = own;
        }
        text_add(&faults, "%s%s", faults.length > 0 ? "\n" : "", own.message);
    }
    if (text_complete(&faults, status) && faults.length > 0) {
        status_record(status, STATUS_BAD_INPUT, "%s", text_string(&faults));
    }
    text_free(&faults);
    if (team_leads(team)) {
        check_output_names(options, count, status);
    }
    return team_agree(team, status);
}

static bool export_audits(const Audit *audits, size_t count, const Options *options, Status *status)
{
    for (size_t i = 0; i < count && status_ok(status); i++) {
        const AuditPaths paths = audit_paths(options->inputs[i], options->output_dir);
        if (audit_export(&audits[i], &paths, status) && audits[i].remark.length > 0) {
            Text warning = {0};
            text_add(&warning, "%s: %s", options->inputs[i], text_string(&audits[i].remark));
            console_complain("warning: ", text_string(&warning));
            text_free(&warning);
        }
    }
    return status_ok(status);
}

bool command_analyze(const Team *team, const Options *options, Status *status)
{
    const size_t count = options->input_count;
    if (!check_inputs(team, options, count, status)) {
        return false;
    }
    Audit *audits = allocate(count, sizeof *audits, status);
    bool ok = team_agree(team, status) && audits;
    for (size_t i = 0; ok && i < count; i++) {
        ok = audit_file(team, options->inputs[i], &audits[i], status);
    }
    if (ok && team_leads(team) && export_audits(audits, count, options, status) &&
        !options->quiet) {
        print_audits(audits, count, options);
    }
    for (size_t i = 0; audits && i < count; i++) {
        audit_free(&audits[i]);
    }
    free(audits);
    return team_agree(team, status);
}
