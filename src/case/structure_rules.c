/* The keys of weirs, gates and local losses, and the list of all the structures of a case. */
#include <math.h>
#include <stdlib.h>

#include "case/structure_rules.h"

void settle_length(Resolver *r, const Setting *setting, double *length)
{
    if (!resolver_is_wide(r)) {
        return;
    }
    if (isnan(*length)) {
        *length = 1;
    } else if (*length > 1) {
        faults_warn(&r->faults, setting_place(setting),
                    "the channel has no width, so this is %s m for each metre of it; add width",
                    number_word(*length).text);
    }
}

const Column GATE_OPENINGS = {.aliases = "opening a gate gateopening height", .unit = UNIT_METRE};
static const Part PLACE = {&RANGE_ANY, UNIT_METRE, false};

static bool read_weir(Resolver *r, const Setting *setting, Repeat *repeat, CaseStructure *weir)
{
    const Part parts[] = {PLACE,
                          {&RANGE_ANY, UNIT_METRE, false},
                          {&RANGE_POSITIVE, UNIT_METRE, true},
                          {&RANGE_POSITIVE, UNIT_NUMBER, true}};
    if (!repeat_read(r, setting, parts, COUNT_OF(parts), repeat, NULL)) {
        return false;
    }
    const double *numbers = repeat->numbers;
    *weir = (CaseStructure){STRUCTURE_WEIR, numbers[0], .level = numbers[1], .length = numbers[2],
                            .coefficient = isnan(numbers[3]) ? WEIR_COEFFICIENT : numbers[3]};
    check_weir_coefficient(r, setting, weir->coefficient);
    return true;
}

static bool read_gate(Resolver *r, const Setting *setting, Repeat *repeat, CaseStructure *gate)
{
    const Part parts[] = {
        PLACE, {&RANGE_ANY, UNIT_METRE, false}, {&RANGE_POSITIVE, UNIT_METRE, false}};
    Text opening = {0};
    bool good = repeat_read(r, setting, parts, COUNT_OF(parts), repeat, &opening);
    const double *numbers = repeat->numbers;
    *gate = (CaseStructure){STRUCTURE_GATE, numbers[0], .level = numbers[1], .length = numbers[2],
                            .coefficient = WEIR_COEFFICIENT};
    repeat->series = &gate->opening;
    good = good && value_series(r, setting, span_of(text_string(&opening)), GATE_OPENINGS,
                                &gate->opening, &repeat->path);
    text_free(&opening);
    return good;
}

static bool read_loss(Resolver *r, const Setting *setting, Repeat *repeat, CaseStructure *loss)
{
    const Part parts[] = {PLACE, {&RANGE_NOT_NEGATIVE, UNIT_NUMBER, false}};
    if (!repeat_read(r, setting, parts, COUNT_OF(parts), repeat, NULL)) {
        return false;
    }
    *loss = (CaseStructure){STRUCTURE_LOSS, repeat->numbers[0], .coefficient = repeat->numbers[1]};
    return true;
}

void check_weir_coefficient(Resolver *r, const Setting *setting, double coefficient)
{
    static const double LEAST_USUAL = 1, GREATEST_USUAL = 2.4, PER_US_COEFFICIENT = 0.552;
    if (coefficient > GREATEST_USUAL) {
        faults_warn(&r->faults, setting_place(setting),
                    "C in Q = C L H^1.5 is from 1.4 to 2.2 in SI; if %s is in US units, write %.3g",
                    number_word(coefficient).text, coefficient * PER_US_COEFFICIENT);
    } else if (coefficient < LEAST_USUAL) {
        faults_warn(&r->faults, setting_place(setting),
                    "C in Q = C L H^1.5 is from 1.4 to 2.2 in SI; if %s is the Cd of 2/3 Cd "
                    "sqrt(2 g) L H^1.5, write %.3g",
                    number_word(coefficient).text, coefficient * 2 / 3 * sqrt(2 * r->c->g));
    }
}

const char *structure_name(const CaseStructure *structure)
{
    static const char *const NAMES[] = {"weir",    "gate", "loss", "bridge",
                                        "culvert", "gate", "road"};
    return structure->surveyed ? "survey's structure" : NAMES[structure->kind];
}

CaseStructure *structure_add(Resolver *r, Place place, CaseStructure structure)
{
    CaseStructure *added = &r->c->structures[r->c->structure_count++];
    *added = structure;
    added->spans = isnan(added->length);
    if (added->crossing) {
        check_face_is_free(r, place, added);
    }
    share_crest(r, place, added);
    return added;
}

const CaseStructure *structure_borrow_rating(const Resolver *r, size_t index, StructureKind kind,
                                             HeadRating *rating)
{
    const Case *lender = r->variant->lender;
    if (!lender || index >= lender->structure_count || lender->structures[index].kind != kind) {
        return NULL;
    }
    *rating = *lender->structures[index].rating;
    return &lender->structures[index];
}

static void read_structure(Resolver *r, const Setting *setting)
{
    /* It is read in place, since its Repeat points to its opening. */
    CaseStructure *structure = &r->c->structures[r->c->structure_count++];
    Repeat *repeat = repeat_add(r, setting);
    const bool good = setting->key == KEY_WEIR   ? read_weir(r, setting, repeat, structure)
                      : setting->key == KEY_GATE ? read_gate(r, setting, repeat, structure)
                                                 : read_loss(r, setting, repeat, structure);
    structure->face = good ? place_on_face(r, setting, &structure->x) : NO_FACE;
    if (structure->face == NO_FACE) {
        return;
    }
    check_face_is_free(r, setting_place(setting), structure);
    if (structure->kind != STRUCTURE_LOSS) {
        check_above_bed(r, setting, structure->level, structure->x, structure->face);
        structure->spans = isnan(structure->length);
        settle_length(r, setting, &structure->length);
        share_crest(r, setting_place(setting), structure);
    }
}

static size_t most_structures(const Resolver *r)
{
    const Survey *survey = &r->c->survey;
    size_t most = 2 * r->draft->count + 1;
    for (size_t k = 0; k < survey->crossing_count; k++) {
        const Crossing *crossing = &survey->crossings[k].shape;
        most += 2 + crossing->culvert_count + crossing->gate_group_count;
    }
    return most;
}

void resolve_structures(Resolver *r)
{
    Case *c = r->c;
    c->structures = faults_need(&r->faults, calloc(most_structures(r), sizeof *c->structures));
    if (!c->structures) {
        return;
    }
    for (KeyId key = KEY_WEIR; key <= KEY_CULVERT; key++) {
        for (const Setting *setting = NULL; (setting = repeat_next(r, key, setting));) {
            (key == KEY_BRIDGE    ? read_bridge
             : key == KEY_CULVERT ? read_culvert
                                  : read_structure)(r, setting);
        }
    }
    add_surveyed_crossings(r);
    settle_dam(r);
    warn_of_passed_inflows(r);
}
