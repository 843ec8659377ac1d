/* The rules of how a case is run: its scheme, and what it records. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/name.h"
#include "case/validation.h"

enum { DEFAULT_GAUGE_SAMPLES = 500 };

/* The first feature of the case that the paper's scheme lacks, or NULL. */
static const char *beyond_the_paper(const Case *c)
{
    const struct {
        bool present;
        const char *name;
    } features[] = {
        {c->is_surveyed, "sections"},
        {c->steady_start, "a steady start"},
        {c->bed.count > 0, "a bed (channel or bed_slope)"},
        {c->width.count > 0, "a width"},
        {c->friction != FRICTION_NONE, "friction"},
        {c->rain.count > 0, "rain"},
        {c->inflow_count > 0, "an inflow"},
        {c->end[LEFT].kind != BOUNDARY_TRANSMISSIVE, "another bc_left"},
        {c->end[RIGHT].kind != BOUNDARY_TRANSMISSIVE, "another bc_right"},
    };
    for (size_t i = 0; i < COUNT_OF(features); i++) {
        if (features[i].present) {
            return features[i].name;
        }
    }
    return NULL;
}

static bool starts_wet(const Case *c)
{
    if (c->initial_surface.count > 0) {
        return polyline_extent(&c->initial_surface, case_x(c, 0), case_x(c, c->nx - 1)).least > 0;
    }
    return c->dam[LEFT].h > 0 && c->dam[RIGHT].h > 0;
}

void resolve_scheme(Resolver *r)
{
    Case *c = r->c;
    const char *lacking = beyond_the_paper(c);
    if (!r->given[KEY_SCHEME]) {
        const bool as_in_the_paper = !lacking && !r->given[KEY_INITIAL] && starts_wet(c);
        c->scheme = as_in_the_paper ? SCHEME_MUSCL_HLLC : SCHEME_HANCOCK;
    } else if (c->scheme == SCHEME_MUSCL_HLLC && lacking) {
        resolver_refuse(r, KEY_SCHEME,
                        "muscl-hllc is for a flat, wide, frictionless channel with no sources and "
                        "transmissive ends, and this case has %s; choose hancock or auto",
                        lacking);
    } else if (c->scheme == SCHEME_MUSCL_HLLC && !starts_wet(c)) {
        faults_warn(&r->faults, setting_place(r->given[KEY_SCHEME]),
                    "muscl-hllc gives speeds that are far too high on a dry bed; hancock does not");
    }
    c->origin->in_effect[KEY_SCHEME] = true;
    if (c->scheme == SCHEME_MUSCL_HLLC) {
        resolver_set_aside(r, KEY_ARRIVAL_DEPTH, "only scheme = hancock records arrival times");
    }
}

/* Takes an item of a list that is separated by spaces, semicolons, or commas before a space. */
static Span take_item(Span *rest)
{
    *rest = span_trim(*rest);
    Span item = {rest->begin, rest->begin};
    while (item.end < rest->end && !strchr(" ;", *item.end)) {
        item.end++;
    }
    rest->begin = item.end + (item.end < rest->end);
    item.end -= !span_empty(item) && item.end[-1] == ',';
    return item;
}

/* Whether an item may be a part of a number, as in "1 000", or two of them, as in "10,20". */
static bool is_doubtful(Span item, bool alone)
{
    if (span_has(item, ",")) {
        return alone || number_scan(item).form != NUMBER_OK;
    }
    return !alone && span_length(item) >= 3 && item.begin[0] == '0' && is_digit(item.begin[1]);
}

static void read_gauge(Resolver *r, const Setting *setting, Span item)
{
    Case *c = r->c;
    double x;
    if (is_doubtful(item, span_length(item) == strlen(setting->value))) {
        faults_error(&r->faults, setting_place(setting),
                     "'%s' is ambiguous; write positions with a decimal point and no thousands "
                     "separator, and with spaces between them",
                     span_excerpt(item).text);
    } else if (value_number(r, setting, item, &x)) {
        resolver_check_position(r, setting, &x);
        c->gauges[c->gauge_count++] = x;
    }
}

static void read_gauges(Resolver *r, const Setting *setting)
{
    size_t count = 0;
    for (Span rest = span_of(setting->value); !span_empty(rest);) {
        count += !span_empty(take_item(&rest));
    }
    if (count == 0 || count > MAX_GAUGES) {
        resolver_refuse(r, KEY_GAUGES, "there are %zu positions; give from 1 to %d", count,
                        MAX_GAUGES);
        return;
    }
    r->c->gauges = faults_need(&r->faults, calloc(count, sizeof(double)));
    for (Span rest = span_of(setting->value); r->c->gauges && !span_empty(rest);) {
        const Span item = take_item(&rest);
        if (!span_empty(item)) {
            read_gauge(r, setting, item);
        }
    }
}

static void resolve_gauges(Resolver *r)
{
    Case *c = r->c;
    const double usual = c->output_interval > 0
                             ? c->output_interval
                             : fmax(c->t_final / DEFAULT_GAUGE_SAMPLES, DBL_TRUE_MIN);
    if (!r->given[KEY_GAUGE_INTERVAL]) {
        c->gauge_interval = usual;
    }
    c->origin->in_effect[KEY_GAUGE_INTERVAL] = true;
    c->origin->automatic[KEY_GAUGE_INTERVAL] = c->gauge_interval == usual;
    if (r->given[KEY_GAUGES]) {
        read_gauges(r, r->given[KEY_GAUGES]);
    } else {
        resolver_set_aside(r, KEY_GAUGE_INTERVAL, "there are no gauges");
    }
}

void resolve_output(Resolver *r)
{
    Case *c = r->c;
    resolve_gauges(r);
    if (c->deflate > 0 && c->format != FORMAT_NETCDF4) {
        resolver_refuse(r, KEY_DEFLATE,
                        "pnetcdf cannot compress; set deflate = 0, or format = netcdf4");
    }
    c->origin->in_effect[KEY_OUTPUT_EVERY] = true; /* `auto` is left for the run to settle */
    Text name = {0};
    name_for_files(c->scenario_name, &name);
    c->name = faults_keep(&r->faults, &name);
}
