#include "case/validation.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { REASON_BYTES = 512 };

void resolver_refuse(Resolver *r, KeyId key, const char *format, ...)
{
    if (r->faulty[key]) {
        return;
    }
    char sentence[REASON_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    faults_error(&r->faults, setting_place(r->given[key]), "%s", sentence);
    r->faulty[key] = true;
}

void resolver_set_aside(Resolver *r, KeyId key, const char *reason)
{
    r->c->origin->in_effect[key] = false;
    if (r->given[key]) {
        faults_warn(&r->faults, setting_place(r->given[key]), "has no effect, as %s", reason);
    }
}

void resolver_unchosen(Resolver *r, KeyId key, KeyId chooser, const char *choices)
{
    const Setting *setting = r->given[key];
    if (!setting || r->faulty[chooser]) {
        return;
    }
    char reason[REASON_BYTES];
    snprintf(reason, sizeof reason, "%s is %s; set it to %s, or remove %s", KEYS[chooser].name,
             r->given[chooser] ? r->given[chooser]->value : KEYS[chooser].fallback, choices,
             KEYS[key].name);
    if (setting->layer != LAYER_SET && !r->given[chooser]) {
        resolver_refuse(r, key, "has no effect, as %s", reason);
    } else {
        resolver_set_aside(r, key, reason);
    }
}

bool resolver_knows_domain(const Resolver *r)
{
    return !r->faulty[KEY_CHANNEL] && !r->faulty[KEY_SECTIONS] &&
           (r->given[KEY_CHANNEL] || r->given[KEY_SECTIONS] || !r->faulty[KEY_L]);
}

double resolver_slack(const Resolver *r)
{
    return 4 * DBL_EPSILON * fmax(fabs(r->c->x_start), r->c->length);
}

void resolver_check_position(Resolver *r, const Setting *setting, double *x)
{
    if (!resolver_knows_domain(r)) {
        return;
    }
    const double first = r->c->x_start;
    const double last = first + r->c->length;
    const double inside = fmin(fmax(*x, first), last);
    if (fabs(*x - inside) <= resolver_slack(r)) {
        *x = inside;
        return;
    }
    faults_error(&r->faults, setting_place(setting),
                 "%s is outside the domain; give a position from %s to %s", number_word(*x).text,
                 number_word(first).text, number_word(last).text);
}

/* A case in which the keys that have no default are marked as absent. */
static Case *blank_case(void)
{
    Case *c = calloc(1, sizeof *c);
    CaseOrigin *origin = calloc(1, sizeof *origin);
    if (!c || !origin) {
        free(c);
        free(origin);
        return NULL;
    }
    c->origin = origin;
    c->dam[LEFT].eta = c->dam[RIGHT].eta = NAN;
    c->output_every = OUTPUT_EVERY_AUTO;
    return c;
}

static void run_stages(Resolver *r)
{
    static void (*const STAGES[])(Resolver *) = {
        resolve_plain_values, resolve_channel, settle_friction, resolve_initial_state,
        resolve_ends,         resolve_sources, resolve_scheme,  resolve_output,
    };
    for (size_t i = 0; i < COUNT_OF(STAGES) && !r->faults.out_of_memory; i++) {
        STAGES[i](r);
    }
    Text warnings = {0};
    faults_list(&r->faults.warnings, &warnings);
    text_add(&warnings, "%s", warnings.length > 0 ? "\n" : "");
    r->c->warnings = faults_keep(&r->faults, &warnings);
}

Case *draft_resolve(const Draft *draft, Status *status)
{
    Resolver r = {.draft = draft, .c = blank_case(), .faults = faults_copy(&draft->faults)};
    if (faults_need(&r.faults, r.c)) {
        run_stages(&r);
    }
    if (!faults_pass(&r.faults, status)) {
        case_free(r.c);
        r.c = NULL;
    }
    faults_free(&r.faults);
    return r.c;
}
