#include "input/survey/survey_table.h"

#include <math.h>
#include <stdlib.h>

#include "input/survey/survey_nodes.h"

enum { COLUMN_X, COLUMN_Y, COLUMN_Z, COLUMN_ROUGHNESS, COLUMN_BANK };

static TableForm survey_form(const SurveyReader *reader)
{
    const double scale = reader_scale(reader);
    TableForm form = {
        "x, y, z and optionally roughness, bank",
        2,
        {{"x", "chainage distance dist position", UNIT_METRE, RANGE_ANY, .unstated_scale = scale},
         {"y", "offset", UNIT_METRE, RANGE_ANY, .unstated_scale = scale},
         {"z", "elevation elev level ground bed", UNIT_METRE, RANGE_ANY, .unstated_scale = scale},
         reader->request->roughness,
         {"bank", "banks", UNIT_NUMBER, {0, 1, false}, .may_be_empty = true}},
        .keeps_order = true,
    };
    form.columns[COLUMN_ROUGHNESS].may_be_empty = true;
    form.columns[COLUMN_ROUGHNESS].range = RANGE_NOT_NEGATIVE; /* a section's last is not used */
    return form;
}

static bool index_rows(SurveyReader *reader, const Table *table, SurveyNodes *nodes)
{
    const double *x = table->values[COLUMN_X];
    const Span none = span_of("");
    for (size_t row = 0; row < table->rows; row++) {
        const SurveyNode node = {none,      none, none, x[row], .body.number = table->lines[row],
                                 .row = row};
        if ((row == 0 || x[row] != x[row - 1]) && !nodes_add(reader, nodes, node)) {
            return false;
        }
        nodes->all[nodes->count - 1].rows++;
    }
    return true;
}

static void read_banks(SurveyReader *reader, const Table *table, const SurveyNode *node,
                       SurveyedSection *section)
{
    CrossSection *shape = &section->shape;
    shape->bank[RIGHT] = shape->count - 1;
    size_t found = 0;
    for (size_t i = 0; table->values[COLUMN_BANK] && i < shape->count; i++) {
        const double mark = table->values[COLUMN_BANK][node->row + i];
        if (mark > 0 && mark < 1) {
            reader_error(reader, table->lines[node->row + i], "bank is %s; write 1 or 0",
                         number_word(mark).text);
        } else if (mark == 1 && found++ < SIDES) {
            shape->bank[found - 1] = i;
        }
    }
    if (found != 0 && found != SIDES) {
        reader_error(reader, section->line,
                     "%s has %zu point%s with bank = 1; mark the two banks of the main channel, or "
                     "none",
                     section_name(section).text, found, found == 1 ? "" : "s");
    }
}

static void read_section(SurveyReader *reader, const Table *table, const SurveyNode *node,
                         SurveyedSection *section)
{
    CrossSection *shape = &section->shape;
    shape->x = node->station;
    if (!reader_allot_points(reader, section, node->rows)) {
        return;
    }
    const double *given = table->values[COLUMN_ROUGHNESS];
    double roughness = NAN;
    for (size_t row = node->row; row < node->row + node->rows; row++) {
        roughness = given && !isnan(given[row]) ? given[row] : roughness;
        shape->points[shape->count++] =
            (GroundPoint){table->values[COLUMN_Y][row], table->values[COLUMN_Z][row], roughness};
    }
    read_banks(reader, table, node, section);
}

void survey_table_read(SurveyReader *reader, Span text)
{
    const TableForm form = survey_form(reader);
    Table table;
    if (!table_read(text, reader->request->path, &form, &table, reader->faults)) {
        return;
    }
    SurveyNodes nodes = {0};
    if (!table.values[COLUMN_Y] || !table.values[COLUMN_Z]) {
        reader_error(reader, 0, "no header names the column '%s'; a survey has the columns %s",
                     table.values[COLUMN_Y] ? "z" : "y", form.header);
    } else if (index_rows(reader, &table, &nodes) && nodes_pick(reader, &nodes)) {
        for (size_t i = 0; i < reader->survey->count; i++) {
            read_section(reader, &table, &nodes.begin[i], &reader->survey->sections[i]);
        }
    }
    free(nodes.all);
    table_free(&table);
}
