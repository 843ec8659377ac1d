#include "input/survey/hec_ras.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "input/limits.h"
#include "input/survey/hec_ras_crossings.h"
#include "input/survey/hec_ras_junctions.h"
#include "input/survey/hec_ras_map.h"
#include "input/survey/hec_ras_section.h"

static const char NODE_KEY[] = "Type RM Length L Ch R";
static const double DEFAULT_COMPOSITE_SLOPE = 5;

/* By the type on a node's first line. */
static const char *const STRUCTURES[] = {
    [RAS_CULVERT] = "culverts",
    [RAS_BRIDGE] = "bridges",
    [RAS_MULTIPLE_OPENING] = "multiple openings",
    [RAS_INLINE] = "inline structures",
    [RAS_LATERAL] = "lateral structures",
};

/* The parts of a model that stand outside any reach. */
static const struct {
    const char *key, *kind;
} OUTSIDERS[] = {
    {"Storage Area", "storage or 2D areas"},
    {"Connection", "storage area connections"},
    {"Pump Station", "pump stations"},
};

bool hec_ras_recognises(Span text)
{
    for (size_t i = 0; i < MAX_TITLE_LINES && !span_empty(text); i++) {
        Span line = span_take_until(&text, '\n');
        if (span_take(&line, "Geom Title=") || span_take(&line, "River Reach=") ||
            span_take(&line, NODE_KEY) || span_take(&line, "Proj Title=")) {
            return true;
        }
    }
    return false;
}

/* A map's projection has the same extension as a project, and states neither unit. */
static SurveyUnit project_unit(const SurveyRequest *request, const char *extension)
{
    const char *name = strrchr(request->path, '/');
    const char *dot = strrchr(name ? name : request->path, '.');
    Text path = {0};
    text_add_bytes(&path, request->path,
                   dot ? (size_t)(dot - request->path) : strlen(request->path));
    text_add(&path, "%s", extension);
    Faults ignored = {0};
    TextFile file =
        files_read_text(request->files, text_string(&path), MAX_CASE_FILE_BYTES, &ignored);
    SurveyUnit unit = SURVEY_UNIT_UNSTATED;
    for (Span rest = span_of(text_string(&file.text)); !unit && !span_empty(rest);) {
        const Span line = span_trim(span_take_until(&rest, '\n'));
        unit = span_is(line, "English Units") ? SURVEY_IN_FEET
               : span_is(line, "SI Units")    ? SURVEY_IN_METRES
                                              : SURVEY_UNIT_UNSTATED;
    }
    text_free(&file.text);
    faults_free(&ignored);
    text_free(&path);
    return unit;
}

static void settle_unit(SurveyReader *reader)
{
    const SurveyRequest *request = reader->request;
    SurveyUnit unit = project_unit(request, ".prj");
    unit = unit ? unit : project_unit(request, ".PRJ");
    if (!unit && !request->unit) {
        reader_error(reader, 0,
                     "HEC-RAS's geometry does not state its unit, and no project file (.prj) of "
                     "the same name beside it does; put that there, or set sections_unit to m or "
                     "ft");
    } else if (!request->unit) {
        reader->survey->in_feet = unit == SURVEY_IN_FEET;
        faults_note(reader->faults, reader_place(reader, 0), "read in %s, as its project file says",
                    reader->survey->in_feet ? "feet" : "metres");
    } else if (unit && unit != request->unit) {
        faults_warn(reader->faults, reader_place(reader, 0),
                    "read in %s, as sections_unit says, although its project file (.prj) says "
                    "otherwise",
                    reader->survey->in_feet ? "feet" : "metres");
    }
}

static bool add_node(SurveyReader *reader, SurveyNodes *nodes, SurveyNode node, Span value)
{
    double type;
    if (!reader_number(reader, node.body.number, ras_take_item(&value), "the type", &type)) {
        return false;
    }
    if (type < 1 || type >= (int)COUNT_OF(STRUCTURES) || type != floor(type)) {
        node.structure = "nodes of an unknown type";
    } else {
        node.type = (int)type;
        node.structure = STRUCTURES[node.type];
    }
    node.label = ras_take_item(&value);
    node.details = value;
    Span digits = node.label;
    digits.end -= !span_empty(digits) && digits.end[-1] == '*'; /* an interpolated section */
    const Number number = number_scan(digits);
    node.station = number.form == NUMBER_OK ? number.value : NAN;
    return nodes_add(reader, nodes, node);
}

static const char *outsider_kind(Span key)
{
    for (size_t i = 0; i < COUNT_OF(OUTSIDERS); i++) {
        if (span_is(key, OUTSIDERS[i].key)) {
            return OUTSIDERS[i].kind;
        }
    }
    return NULL;
}

static bool index_nodes(SurveyReader *reader, Span text, SurveyNodes *nodes,
                        double *composite_slope)
{
    SurveyNode next = {.river = span_of(""), .reach = span_of("")};
    bool within_node = false;
    SurveyLines lines = {text, 0};
    for (RasEntry entry; ras_take_entry(reader, &lines, &entry);) {
        const bool opens_node = span_is(entry.key, NODE_KEY);
        const bool opens_reach = span_is(entry.key, "River Reach");
        if (within_node && (opens_node || opens_reach || outsider_kind(entry.key))) {
            nodes->all[nodes->count - 1].body.rest.end = entry.start;
            within_node = false;
        }
        if (opens_reach) {
            next.river = ras_take_item(&entry.value);
            next.reach = span_trim(entry.value);
        } else if (opens_node) {
            next.body = lines;
            within_node = true;
            if (!add_node(reader, nodes, next, entry.value)) {
                return false;
            }
        } else if (span_is(entry.key, "Composite Channel Slope")) {
            const Number slope = number_scan(entry.value);
            *composite_slope = slope.form == NUMBER_OK ? slope.value : *composite_slope;
        } else if (span_is(entry.key, "Proj Title")) {
            return reader_error(reader, 0,
                                "this is HEC-RAS's project file; give its geometry, such as .g01");
        }
    }
    return reader_ok(reader);
}

static void note_outsiders(SurveyReader *reader, Span text, Omissions *omissions)
{
    SurveyLines lines = {text, 0};
    for (RasEntry entry; ras_take_entry(reader, &lines, &entry);) {
        if (outsider_kind(entry.key)) {
            omissions_add(reader, omissions, outsider_kind(entry.key), ras_take_item(&entry.value));
        }
    }
}

/* To the next cross-section, in the file's unit: a structure between the two has no length. */
static double channel_length(SurveyReader *reader, const SurveyNode *node)
{
    Span lengths = node->details;
    ras_take_item(&lengths);
    double length = 0;
    if (reader_number(reader, node->body.number, ras_take_item(&lengths),
                      "the channel's length to the next section", &length) &&
        length < 0) {
        reader_error(reader, node->body.number,
                     "the channel's length to the next section is negative; correct it");
    }
    return length;
}

/* In m; NAN if it is blank. A damaged one is refused only if it is to be used. */
static double overbank_length(SurveyReader *reader, const SurveyNode *node, Side side)
{
    Span lengths = node->details;
    Span text = ras_take_item(&lengths);
    if (side == RIGHT) {
        ras_take_item(&lengths);
        text = ras_take_item(&lengths);
    }
    const Number length = number_scan(text);
    if (length.form == NUMBER_OK && length.value >= 0 && length.value <= GREATEST_POSITION) {
        return length.value * reader_scale(reader);
    }
    if (reader->request->extras.overbank_lengths && !span_empty(text)) {
        reader_error(
            reader, node->body.number,
            "an overbank's length to the next section is '%s', which is no length; correct it",
            span_excerpt(text).text);
    }
    return NAN;
}

/* Gives the section of `above` its overbank lengths, and returns the channel's in the file's unit.
 */
static double measure_step(SurveyReader *reader, Span text, const SurveyNode *above,
                           const SurveyNode *below, SurveyedSection *section)
{
    const bool at_junction = above->part != below->part;
    const double length = at_junction ? ras_junction_length(reader, text, above, below)
                                      : channel_length(reader, above);
    for (Side side = LEFT; side < SIDES; side++) {
        section->overbank_length[side] =
            at_junction ? length * reader_scale(reader) : overbank_length(reader, above, side);
    }
    return length;
}

static void note_structure(SurveyReader *reader, const SurveyNode *node, Omissions *omissions)
{
    if (!ras_is_crossing(node)) {
        omissions_add(reader, omissions, node->structure, node->label);
    } else if (!reader->request->extras.crossings) {
        omissions_advise(reader, omissions, node->structure, node->label,
                         "; set structures = survey to model them");
    }
}

static void read_nodes(SurveyReader *reader, Span text, const SurveyNodes *nodes,
                       double composite_slope, Omissions *omissions)
{
    SurveyedSection *section = reader->survey->sections;
    const SurveyNode *above = NULL;
    double distance = 0;
    for (const SurveyNode *node = nodes->begin; node < nodes->end; node++) {
        if (node->structure) {
            note_structure(reader, node, omissions);
            continue;
        }
        distance += above ? measure_step(reader, text, above, node, section - 1) : 0;
        section->shape.x = distance * reader_scale(reader);
        ras_read_section(reader, node, composite_slope, section++, omissions);
        above = node;
    }
}

void hec_ras_read(SurveyReader *reader, Span text)
{
    SurveyNodes nodes = {0};
    double composite_slope = DEFAULT_COMPOSITE_SLOPE;
    if (index_nodes(reader, text, &nodes, &composite_slope)) {
        settle_unit(reader);
        if (nodes_pick(reader, &nodes) && reader_ok(reader)) {
            Omissions omissions = {0};
            read_nodes(reader, text, &nodes, composite_slope, &omissions);
            if (reader->request->extras.crossings && reader_ok(reader)) {
                ras_read_crossings(reader, &nodes, composite_slope, &omissions);
            }
            ras_read_river_line(reader, text, &nodes);
            ras_note_outer_junctions(reader, text, &nodes, &omissions);
            note_outsiders(reader, text, &omissions);
            omissions_report(reader, &omissions);
        }
    }
    free(nodes.all);
}
