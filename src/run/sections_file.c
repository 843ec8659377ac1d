#include "run/sections_file.h"

#include <string.h>

#include "io/csv.h"

/* River stations may fall below zero. A spreadsheet reads such a one as a number and not as a
 * formula, so it needs no apostrophe, which would keep a script from reading it. */
static bool is_negative_number(const char *text)
{
    char *end = NULL;
    return text[0] == '-' && text[1 + strspn(text + 1, "0123456789.")] == '\0' &&
           read_decimal(text, &end) <= 0 && *end == '\0';
}

static void add_names(const Survey *survey, const SurveyedSection *section, Text *csv)
{
    const ReachName *name = survey->reach_count > 0 ? &survey->reaches[section->reach] : NULL;
    const char *const names[] = {name ? name->river : "", name ? name->reach : ""};
    csv_begin_row(csv, names, COUNT_OF(names));
    if (is_negative_number(section->station)) {
        text_add(csv, ",%s", section->station);
    } else {
        csv_text(csv, section->station);
    }
}

bool sections_row(const Case *c, const SectionWater *water, size_t section,
                  double numbers[SECTION_COLUMNS])
{
    const CrossSection *shape = &c->survey.sections[section].shape;
    const SectionWater *own = &water[section];
    double width;
    const bool ok = section_flooded_width(shape, own->eta_max, &width);
    const double row[SECTION_COLUMNS] = {
        shape->x,     c->sections.table[section].z, own->eta, own->discharge,
        own->eta_max, own->discharge_max,           width};
    memcpy(numbers, row, sizeof row);
    return ok;
}

void sections_csv(const Case *c, const SectionWater *water, Text *csv)
{
    text_add(csv, "river,reach,station");
    for (size_t column = 0; column < SECTION_COLUMNS; column++) {
        csv_text(csv, SECTION_HEADINGS[column]);
    }
    csv_end_row(csv);
    for (size_t k = 0; k < c->survey.count; k++) {
        double numbers[SECTION_COLUMNS];
        csv->failed |= !sections_row(c, water, k, numbers);
        add_names(&c->survey, &c->survey.sections[k], csv);
        csv_numbers(csv, numbers, SECTION_COLUMNS);
        csv_end_row(csv);
    }
}
