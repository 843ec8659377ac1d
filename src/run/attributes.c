#include "run/attributes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "run/dam_figures.h"
#include "run/input_ranges.h"

typedef struct {
    Dataset *file;
    Status *status;
} Target;

static void put_key(void *context, const char *key, double number, const char *text)
{
    const Target *target = context;
    if (strcmp(key, "nx") == 0 || strcmp(key, "nthreads") == 0) {
        return; /* put as integers below, and nthreads as what the run really had */
    }
    if (text) {
        dataset_put_text(target->file, key, text, target->status);
    } else {
        dataset_put_real(target->file, key, number, target->status);
    }
}

static void put_history(Dataset *file, const Team *team, Status *status)
{
    time_t now = time(NULL);
    team_broadcast(team, &now, sizeof now, status); /* a header must be the same on all ranks */
    struct tm calendar;
    char history[128] = "";
    if (gmtime_r(&now, &calendar)) {
        strftime(history, sizeof history, "%Y-%m-%dT%H:%M:%SZ written by amerta-mpi", &calendar);
    }
    dataset_put_text(file, "history", history, status);
}

void attributes_put_epoch(Dataset *file, const Case *c, Status *status)
{
    char units[64];
    snprintf(units, sizeof units, "seconds since %s", date_cf_word(c->start_date).text);
    dataset_put_variable_text(file, &VARIABLES[VAR_TIME], "units", units, status);
    dataset_put_variable_text(file, &VARIABLES[VAR_TIME], "calendar", "proleptic_gregorian",
                              status);
}

void attributes_put_source(Dataset *file, const Case *c, const Team *team, Status *status)
{
    dataset_put_text(file, "Conventions", "CF-1.8", status);
    dataset_put_text(file, "title", c->scenario_name, status);
    dataset_put_text(file, "source", "amerta-mpi " AMERTA_VERSION, status);
    put_history(file, team, status);
    dataset_put_text(file, "amerta_version", AMERTA_VERSION, status);
    input_ranges_put(file, c, status);
}

void attributes_put_case(Dataset *file, const RunSpec *spec, const Reference *reference,
                         Status *status)
{
    const Case *c = spec->c;
    attributes_put_source(file, c, spec->team, status);
    dataset_put_text(file, "case", text_string(&spec->description), status);
    dataset_put_text(file, "case_identity", text_string(&spec->identity), status);

    /* These attributes are in every file of the Python amerta, so they are written even if this
     * case makes no use of them. */
    dataset_put_real(file, "h_left", c->initial_states[LEFT].h, status);
    dataset_put_real(file, "h_right", c->initial_states[RIGHT].h, status);
    dataset_put_real(file, "u_left", c->initial_states[LEFT].u, status);
    dataset_put_real(file, "u_right", c->initial_states[RIGHT].u, status);
    dataset_put_real(file, "L", c->length, status);
    dataset_put_real(file, "cfl_target", c->cfl, status);
    dataset_put_real(file, "h_dry_threshold", H_DRY, status);
    dataset_put_real(file, "h_froude_threshold", froude_depth(c), status);
    dataset_put_int64(file, "nx", c->nx, status);
    dataset_put_int(file, "analytical_solution_available", reference->exists, status);
    dataset_put_int(file, "riemann_problem", is_riemann_problem(c), status);
    if (reference->exists) {
        dataset_put_real(file, "exact_h_right", reference->later.side[RIGHT].h, status);
    }
    case_visit(c, put_key, &(Target){file, status});
    if (c->notes[0]) {
        dataset_put_text(file, "notes", c->notes, status);
    }
    if (c->has_date) {
        attributes_put_epoch(file, c, status);
    }
}

/* An attribute cannot grow once there are records behind it, so this one starts as blanks. */
static void put_warnings(Dataset *file, const Case *c, const char *closing, Status *status)
{
    enum { CLOSING_ROOM = 4096 }; /* each closing warning is one line, and is given once */
    Text text = {0};
    text_add(&text, "%s%-*s", c->warnings, closing ? 0 : CLOSING_ROOM, closing ? closing : "");
    char *room = closing ? dataset_get_text(file, "warnings") : NULL;
    if (text_complete(&text, status)) {
        if (room && strlen(room) < text.length) {
            text.data[strlen(room)] = '\0';
        }
        dataset_put_text(file, "warnings", text_string(&text), status);
    }
    free(room);
    text_free(&text);
}

void attributes_put_findings(Dataset *file, const Case *c, const Tally *tally, const char *closing,
                             Status *status)
{
    put_warnings(file, c, closing, status);
    dataset_put_real(file, "mass_residual_relative", tally->max_residual, status);
}

void attributes_put_outcome(Dataset *file, const RunSpec *spec, const Solver *solver,
                            const Tally *tally, const double seconds[PHASES], Status *status)
{
    const Clock *clock = &solver->clock;
    dam_put_attributes(file, &solver->forcings.dam, status);
    dataset_put_int64(file, "n_steps", clock->steps, status);
    dataset_put_real(file, "cfl_max", clock->cfl_max, status);
    dataset_put_real(file, "mass_err_pct", tally->latest.of[VAR_MASS_ERR_PCT], status);
    dataset_put_real(file, "max_mass_err_pct", tally->max_mass_err_pct, status);
    dataset_put_real(file, "energy_dissipated_pct", tally->latest.of[VAR_ENERGY_DISS_PCT], status);
    dataset_put_int(file, "nthreads", solver->resources.threads_granted, status);
    if (spec->is_level) { /* so that a sweep can be collected from its results alone */
        dataset_put_int(file, "ranks", spec->team->size, status);
        dataset_put_real(file, "solve_seconds", solve_seconds(seconds), status);
    }
}
