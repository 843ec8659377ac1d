/* Finds the entries of a cross-section. hec_ras_shape.c says what they mean. */
#include "input/survey/hec_ras_section.h"

#include <math.h>
#include <stdlib.h>

#include "input/survey/hec_ras_map.h"
#include "input/survey/hec_ras_shape.h"
#include "input/survey/survey_map.h"

static const RasArrayForm ARRAYS[RAS_ARRAYS] = {
    [RAS_GROUND] = {"#Sta/Elev", 2, 10, MAX_SECTION_POINTS, false},
    [RAS_ROUGHNESS] = {"#Mann", 3, 9, MAX_SECTION_BLOCKS, true},
    [RAS_INEFFECTIVE] = {"#XS Ineff", 3, 9, MAX_SECTION_BLOCKS, true},
    [RAS_OBSTRUCTIONS] = {"#Block Obstruct", 3, 9, MAX_SECTION_BLOCKS, true},
};

/* How the keys start that do not bear on the shape. Stations are saved with their skew applied. */
static const char *const HARMLESS[] = {
    "Node ",      "XS GIS ",        "XS HTab ",        "Exp/Cntr",
    "Skew Angle", "Vertical n for", "Vertical n Flow", NULL,
};

/* HEC-RAS's defaults, for a gradual transition, and the most that is believed. */
static const double DEFAULT_CONTRACTION = 0.1, DEFAULT_EXPANSION = 0.3,
                    GREATEST_TRANSITION_LOSS = 10;

typedef struct {
    SurveyReader *reader;
    SurveyLines lines;
    RasSection found;
    Omissions *omissions;
    Span label;
    SurveyedSection *section;
    bool has_ice;
} Scan;

static bool read_banks(Scan *scan, Span value)
{
    scan->found.bank_line = scan->lines.number;
    for (Side side = LEFT; side < SIDES; side++) {
        if (!reader_number(scan->reader, scan->lines.number, ras_take_item(&value),
                           "a bank station", &scan->found.bank[side])) {
            return false;
        }
    }
    return true;
}

/* A damaged coefficient is refused only if it is to be used. */
static void read_transition_loss(Scan *scan, Span text, double *coefficient)
{
    const SurveyExtras used = scan->reader->request->extras;
    const Number number = number_scan(text);
    if (number.form == NUMBER_OK && number.value >= 0 && number.value <= GREATEST_TRANSITION_LOSS) {
        *coefficient = number.value;
    } else if (!span_empty(text) && (used.transition_losses || used.crossings)) {
        reader_error(scan->reader, scan->lines.number,
                     "a coefficient of Exp/Cntr is '%s'; give a number from 0 to %s",
                     span_excerpt(text).text, number_word(GREATEST_TRANSITION_LOSS).text);
    }
}

static bool read_levees(Scan *scan, Span value)
{
    for (Side side = LEFT; side < SIDES; side++) {
        double numbers[3];
        for (size_t i = 0; i < COUNT_OF(numbers); i++) {
            if (!ras_optional_number(scan->reader, scan->lines.number, ras_take_item(&value),
                                     "a value of Levee", &numbers[i])) {
                return false;
            }
        }
        scan->found.levee[side].station = numbers[0] == 0 ? NAN : numbers[1];
        scan->found.levee[side].level = numbers[2];
    }
    return true;
}

static bool read_permanence(Scan *scan)
{
    Span line = span_of("");
    for (size_t i = 0; i < scan->found.arrays[RAS_INEFFECTIVE].count; i++) {
        if (span_empty(span_trim(line))) {
            line = lines_take(&scan->lines);
        }
        const Span flag = span_take_word(&line);
        scan->found.permanent[i] = span_is(flag, "T");
        if (span_index(flag, "T F") < 0) {
            return reader_error(scan->reader, scan->lines.number,
                                "Permanent Ineff needs T or F for each ineffective area, not '%s'",
                                span_excerpt(flag).text);
        }
    }
    return true;
}

/* `beyond` says that the entry may belong to what follows the reach. */
static bool read_entry(Scan *scan, RasEntry entry, bool beyond)
{
    for (size_t i = 0; i < RAS_ARRAYS; i++) {
        if (span_is(entry.key, ARRAYS[i].name)) {
            return ras_take_array(scan->reader, &scan->lines, entry.value, &ARRAYS[i],
                                  &scan->found.arrays[i]);
        }
    }
    if (span_is(entry.key, "Bank Sta")) {
        return read_banks(scan, entry.value);
    }
    if (span_is(entry.key, "Levee")) {
        return read_levees(scan, entry.value);
    }
    if (span_is(entry.key, "Permanent Ineff")) {
        return read_permanence(scan);
    }
    if (span_is(entry.key, "XS GIS Cut Line")) {
        SurveyedSection *section = scan->section;
        if (!section->map) {
            ras_add_map_line(scan->reader, scan->lines, entry.value, &section->map,
                             &section->map_count);
        }
    } else if (span_is(entry.key, "Exp/Cntr")) {
        read_transition_loss(scan, ras_take_item(&entry.value), &scan->section->expansion);
        read_transition_loss(scan, ras_take_item(&entry.value), &scan->section->contraction);
    } else if (span_is(entry.key, "Vertical n Elevations")) {
        scan->found.roughness_unusable = true;
        omissions_add(scan->reader, scan->omissions, "vertically varied n", scan->label);
    } else if (span_is(entry.key, "XS Rating Curve")) {
        if (number_scan(ras_take_item(&entry.value)).value > 0) {
            omissions_add(scan->reader, scan->omissions, "rating curves", scan->label);
        }
    } else if (!beyond && span_take(&entry.key, "Ice ")) {
        if (!scan->has_ice) {
            omissions_add(scan->reader, scan->omissions, "ice", scan->label);
        }
        scan->has_ice = true;
    } else if (!beyond) {
        /* Such as a lid, a pilot channel or fixed sediment. */
        omissions_add_entry(scan->reader, scan->omissions, entry.key, HARMLESS, scan->label);
    }
    return true;
}

static void note_odd_roughness(Scan *scan)
{
    const RasArray *array = &scan->found.arrays[RAS_ROUGHNESS];
    if (array->count == 0 || scan->found.roughness_unusable) {
        return;
    }
    Span options = array->options;
    ras_take_item(&options);
    if (number_scan(ras_take_item(&options)).value != 0) {
        scan->found.roughness_unusable = true;
        omissions_add(scan->reader, scan->omissions, "roughness heights (k)", scan->label);
        return;
    }
    for (size_t i = 1; i < array->count; i++) {
        if (array->values[3 * i + 1] == 0) {
            omissions_add(scan->reader, scan->omissions, "an n of 0 (that to its left is used)",
                          scan->label);
            return;
        }
    }
}

/* Whether the section has its ground and its banks. */
static bool scan_section(Scan *scan)
{
    RasSection *found = &scan->found;
    found->levee[LEFT].station = found->levee[RIGHT].station = NAN;
    bool beyond = false;
    for (RasEntry entry; ras_take_entry(scan->reader, &scan->lines, &entry);) {
        beyond |= entry.after_gap && found->bank_line > 0;
        if (!read_entry(scan, entry, beyond)) {
            return false;
        }
    }
    const bool has_ground = found->arrays[RAS_GROUND].count > 0;
    if (!has_ground || found->bank_line == 0) {
        return reader_error(scan->reader, scan->section->line,
                            "%s has no %s; the file may have been cut short",
                            section_name(scan->section).text,
                            has_ground ? "bank stations (Bank Sta)" : "points (#Sta/Elev)");
    }
    note_odd_roughness(scan);
    return true;
}

static void free_arrays(RasSection *found)
{
    for (size_t i = 0; i < RAS_ARRAYS; i++) {
        free(found->arrays[i].values);
    }
}

void ras_read_section(SurveyReader *reader, const SurveyNode *node, double composite_slope,
                      SurveyedSection *section, Omissions *omissions)
{
    Scan scan = {reader, node->body, .omissions = omissions, .label = node->label,
                 .section = section};
    section->contraction = DEFAULT_CONTRACTION;
    section->expansion = DEFAULT_EXPANSION;
    if (scan_section(&scan)) {
        ras_make_shape(reader, &scan.found, composite_slope, section);
        map_stretch(section);
    }
    free_arrays(&scan.found);
}

static RasSection overlaid(RasSection beside, const RasInnerSection *inner)
{
    if (inner->ground.count > 0) {
        beside.arrays[RAS_GROUND] = inner->ground;
    }
    if (inner->roughness.count > 0) {
        beside.arrays[RAS_ROUGHNESS] = inner->roughness;
        beside.roughness_unusable = false;
    }
    for (Side side = LEFT; side < SIDES && inner->bank_line > 0; side++) {
        beside.bank[side] = inner->bank[side];
        beside.bank_line = inner->bank_line;
    }
    return beside;
}

void ras_make_inner_section(SurveyReader *reader, const RasInnerSection *inner,
                            const SurveyNode *beside, double composite_slope,
                            SurveyedSection *section)
{
    Omissions told_already = {0};
    Scan scan = {reader, beside->body, .omissions = &told_already, .label = beside->label,
                 .section = section};
    if (scan_section(&scan)) {
        const RasSection found = overlaid(scan.found, inner);
        ras_make_shape(reader, &found, composite_slope, section);
    }
    omissions_discard(&told_already);
    free_arrays(&scan.found);
}
