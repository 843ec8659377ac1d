#include "import/route.h"

#include <math.h>
#include <string.h>

#include "case/read_settings.h"
#include "input/limits.h"
#include "numerics/structure/inlets.h"

/* The first reach beyond that end which no route takes yet, or else the first of all. */
static const RasReach *next_reach(const RasNetwork *network, const RasReach *reach, Side end,
                                  const bool *taken)
{
    const RasReach *next = NULL;
    while ((next = network_beyond(network, reach, end, next))) {
        if (!taken[next - network->reaches]) {
            return next;
        }
    }
    return network_beyond(network, reach, end, NULL);
}

static bool trace_route(ImportJob *job, const RasNetwork *network, const RasReach *through,
                        bool *taken, RiverRoute *route)
{
    *route = (RiverRoute){job_allocate(job, network->count, sizeof(const RasReach *)),
                          .namesake = through};
    for (Side end = LEFT; end < SIDES && route->reaches; end++) {
        const RasReach *reach = end == LEFT ? through : next_reach(network, through, end, taken);
        for (; reach; reach = next_reach(network, reach, end, taken)) {
            if (route_takes(route, reach)) {
                return job_refuse(
                    job, reach->place,
                    "the junctions lead from this reach back to itself; correct them");
            }
            size_t place = route->count++;
            for (; end == LEFT && place > 0; place--) {
                route->reaches[place] = route->reaches[place - 1];
            }
            route->reaches[place] = reach;
            taken[reach - network->reaches] = true;
        }
    }
    return job_ok(job);
}

bool routes_find(ImportJob *job, const RasNetwork *network, RiverRoutes *routes)
{
    enum { HEADWATERS, BRANCHES, PASSES };
    bool *taken = job_allocate(job, network->count, sizeof *taken);
    *routes = (RiverRoutes){job_allocate(job, network->count, sizeof(RiverRoute)), 0};
    for (int pass = HEADWATERS; pass < PASSES && taken && routes->all; pass++) {
        for (size_t i = 0; i < network->count && job_ok(job); i++) {
            const RasReach *reach = &network->reaches[i];
            if (!taken[i] && (pass == BRANCHES || !reach->junction[LEFT])) {
                trace_route(job, network, reach, taken, &routes->all[routes->count++]);
            }
        }
    }
    if (routes->count == 1) {
        routes->all->namesake = NULL;
    }
    return job_ok(job);
}

bool route_takes(const RiverRoute *route, const RasReach *reach)
{
    for (size_t i = 0; i < route->count; i++) {
        if (route->reaches[i] == reach) {
            return true;
        }
    }
    return false;
}

size_t route_section(const RiverRoute *route, const RasNode *node)
{
    size_t section = node->section;
    for (size_t i = 0; route->reaches[i] != node->reach; i++) {
        section += route->reaches[i]->section_count;
    }
    return section;
}

double route_x(const RiverRoute *route, size_t section)
{
    return route->river->survey.sections[section].shape.x;
}

static const SurveyedCrossing *crossing_below(const Survey *survey, size_t section)
{
    for (size_t i = 0; i < survey->crossing_count; i++) {
        if (survey->crossings[i].section == section) {
            return &survey->crossings[i];
        }
    }
    return NULL;
}

const SurveyedCrossing *route_crossing(const RiverRoute *route, const RasNode *node)
{
    const SurveyedCrossing *crossing =
        node && route_takes(route, node->reach)
            ? crossing_below(&route->river->survey, route_section(route, node))
            : NULL;
    return crossing && span_is(node->station, crossing->station) ? crossing : NULL;
}

Extent route_above(const RiverRoute *route, size_t section)
{
    const Survey *survey = &route->river->survey;
    const double to = route_x(route, section < survey->count ? section : section - 1);
    const SurveyedCrossing *crossing = crossing_below(survey, section - 1);
    return (Extent){crossing ? fmin(crossing->x + crossing->shape.length / 2, to)
                             : route_x(route, section - 1),
                    to};
}

void add_name_setting(Text *text, const char *key, const char *name)
{
    bool is_plain = true;
    for (const char *c = name; *c; c++) {
        is_plain &= is_letter(*c) || is_digit(*c) || strchr(" ,.-_()", *c);
    }
    text_add(text, "%s = %s", key, is_plain ? "" : "\"");
    for (const char *c = name; *c; c++) {
        text_add_bytes(text, *c == '"' ? "\"\"" : c, *c == '"' ? 2 : 1);
    }
    text_add(text, "%s\n", is_plain ? "" : "\"");
}

static const char *river_keys(ImportJob *job, const RiverRoute *route)
{
    Text keys = {0};
    text_add(&keys, "sections = %s\nsections_unit = %s\n", job->geometry, job_length_unit(job));
    for (size_t i = 0; i < route->count; i++) {
        const RasReach *reach = route->reaches[i];
        Text name = {0};
        utf8_add_printable(reach->river, &name);
        text_add(&name, ", ");
        utf8_add_printable(reach->name, &name);
        add_name_setting(&keys, "reach", job_string(job, &name));
    }
    text_add(&keys, "structures = survey\ntransition_losses = true\noverbank_lengths = true\n");
    return job_string(job, &keys);
}

/* The bundle is not written, so a fault of the geometry is placed in the project's own file, and
 * one of the case is told with the line that has it. */
static void report_refusal(ImportJob *job, const char *name, const char *text, Span fault)
{
    Span rest = fault;
    if (span_take(&rest, job->geometry) && span_take(&rest, ":")) {
        Span after_line = rest;
        const Number line = number_scan(span_take_until(&after_line, ':'));
        const bool has_line =
            line.form == NUMBER_OK && line.value > 0 && line.value < MAX_TABLE_BYTES;
        rest = span_trim(has_line ? after_line : rest);
        faults_error(&job->faults,
                     (Place){job->geometry_path, has_line ? (size_t)line.value : 0, NULL}, "%.*s",
                     (int)span_length(rest), rest.begin);
        return;
    }
    rest = fault;
    Span setting = span_of("");
    if (span_take(&rest, name) && span_take(&rest, ":")) {
        const Number line = number_scan(span_take_until(&rest, ':'));
        SurveyLines lines = {span_of(text), 0};
        while (line.form == NUMBER_OK && (double)lines.number < line.value &&
               !span_empty(lines.rest)) {
            setting = lines_take(&lines);
        }
    }
    fault = span_empty(setting) ? fault : span_trim(rest);
    const Place place = {job->project, 0, NULL};
    if (span_empty(setting)) {
        faults_error(&job->faults, place, "%.*s", (int)span_length(fault), fault.begin);
    } else {
        faults_error(&job->faults, place, "the case would have '%.*s', which is refused: %.*s",
                     (int)span_length(setting), setting.begin, (int)span_length(fault),
                     fault.begin);
    }
}

Case *resolve_in_bundle(ImportJob *job, const char *name, const char *text)
{
    Text copy = {0};
    text_add(&copy, "%s", text);
    const size_t earlier_files = job->bundle->count;
    job_add_file(job, name, &copy);
    Draft *draft =
        job_ok(job) ? faults_need(&job->faults, draft_new(bundle_files(job->bundle))) : NULL;
    Status status = {0};
    Case *c = NULL;
    if (draft) {
        draft_load(draft, name);
        c = draft_resolve(draft, &status);
        draft_free(draft);
    }
    if (job->bundle->count > earlier_files) {
        bundle_drop_last(job->bundle);
    }
    for (Span rest = span_of(status.message); !span_empty(rest);) {
        report_refusal(job, name, text, span_take_until(&rest, '\n'));
    }
    return c;
}

static void list_omissions(ImportJob *job, const Survey *survey, Caveats *caveats)
{
    for (Span rest = span_of(text_string(&survey->omissions)); !span_empty(rest);) {
        const Span kind = span_take_until(&rest, '\n');
        caveats_add(caveats, kind, span_take_until(&rest, '\n'));
    }
    for (size_t i = 0; i < survey->crossing_count; i++) {
        const SurveyedCrossing *crossing = &survey->crossings[i];
        for (size_t k = 0; k < crossing->shape.culvert_count; k++) {
            const Culvert *culvert = &crossing->shape.culverts[k];
            const Inlet inlet = inlet_of(culvert);
            if (inlet_stands_in(inlet, culvert)) {
                Text kind = {0};
                text_add(&kind, "the inlet of chart %d, scale %d (chart %d, scale %d is used)",
                         culvert->chart, culvert->scale, inlet.chart, inlet.scale);
                caveats_add(caveats, span_of(job_string(job, &kind)), span_of(crossing->station));
            }
        }
    }
}

static size_t count_sections(const RiverRoute *route)
{
    return route_section(route, reach_end(route->reaches[route->count - 1], RIGHT)) + 1;
}

bool route_open(ImportJob *job, RiverRoute *route)
{
    route->keys = river_keys(job, route);
    route->caveats = job_allocate(job, 0, sizeof(Caveats));
    /* No grid is made, and with so many cells every structure has a face of its own. */
    Text text = {0};
    text_add(&text, "%snx = 1e9\nstart = steady\n", route->keys);
    route->river = resolve_in_bundle(job, "river.cfg", job_string(job, &text));
    if (!route->river || !route->caveats) {
        return false;
    }
    if (route->river->survey.count != count_sections(route)) {
        return job_refuse(job, route->reaches[0]->place,
                          "the cross-sections of this river are damaged; save the geometry again "
                          "from HEC-RAS");
    }
    list_omissions(job, &route->river->survey, route->caveats);
    return true;
}

void route_close(RiverRoute *route)
{
    case_free(route->river);
    route->river = NULL;
    if (route->caveats) {
        caveats_free(route->caveats);
    }
}
