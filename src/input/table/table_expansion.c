#include "input/table/table_expansion.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "input/table/usgs.h"

enum { MOST_OFFSETS = 9, MOST_PIECES = 256 };

/* The lines keep within this many metres of the curve, a third of a gauge's last digit. */
static const double LEVEL_TOLERANCE = 1e-3;

/* Each offset holds up to its breakpoint, and the last for all levels above. Both are in metres. */
typedef struct {
    double offset[MOST_OFFSETS], breakpoint[MOST_OFFSETS];
} Offsets;

/* NAN if the field is absent, and INFINITY if it is no number. */
static double declared_level(const TableLayout *layout, const char *name, int index)
{
    Word field;
    snprintf(field.text, sizeof field.text, "%s%d", name, index + 1);
    Span text = usgs_field(layout->header.above, "RATING", field.text);
    while (!span_empty(text) && (text.end[-1] == ',' || text.end[-1] == ';')) {
        text.end--; /* A spreadsheet pads the line with separators. */
    }
    const Number number = number_scan(text);
    return span_empty(text)           ? NAN
           : number.form == NUMBER_OK ? unit_convert(number.value, layout->scale[0])
                                      : INFINITY;
}

static bool read_offsets(const TableLayout *layout, Offsets *offsets)
{
    bool good = true;
    for (int i = 0; i < MOST_OFFSETS; i++) {
        offsets->offset[i] = declared_level(layout, "OFFSET", i);
        offsets->breakpoint[i] = declared_level(layout, "BREAKPOINT", i);
        good &= !isinf(offsets->offset[i]) && !isinf(offsets->breakpoint[i]) &&
                (i == 0 || !isnan(offsets->offset[i]) == !isnan(offsets->breakpoint[i - 1]));
    }
    offsets->offset[0] = isnan(offsets->offset[0]) ? 0 : offsets->offset[0];
    return good;
}

static double offset_at(const Offsets *offsets, double level)
{
    size_t i = 0;
    while (i + 1 < MOST_OFFSETS && level >= offsets->breakpoint[i]) {
        i++;
    }
    return offsets->offset[i];
}

/* Between two rows, Q = C (level - offset)^b. Equal shares of the way are equal ratios of both. */
static double between(const double *pair, double offset, double share)
{
    return offset + (pair[0] - offset) * pow((pair[1] - offset) / (pair[0] - offset), share);
}

/* A chord misses the curve most in the last piece, which is the longest. No logarithm reaches a
 * discharge of 0, so the piece from there stays straight. */
static size_t count_pieces(const double *levels, const double *flows, double offset)
{
    size_t pieces = 1;
    for (; pieces < MOST_PIECES && flows[0] > 0 && flows[1] > flows[0] && levels[0] > offset;
         pieces *= 2) {
        const double start = 1 - 1 / (double)pieces;
        const double middle = 0.5 * (start + 1);
        const double level = between(levels, offset, start);
        const double flow = between(flows, 0, start);
        const double chord =
            level + (levels[1] - level) * (between(flows, 0, middle) - flow) / (flows[1] - flow);
        if (!(fabs(chord - between(levels, offset, middle)) > LEVEL_TOLERANCE)) {
            break;
        }
    }
    return pieces;
}

/* Counts the rows of the expanded table, and fills them in if it has room for them. */
static void expand(const Table *table, const Offsets *offsets, Table *fine)
{
    fine->rows = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const double *levels = table->values[0] + row;
        const double *flows = table->values[1] + row;
        const bool is_last = row + 1 == table->rows;
        const double offset = is_last ? 0 : offset_at(offsets, 0.5 * (levels[0] + levels[1]));
        const size_t pieces = is_last ? 1 : count_pieces(levels, flows, offset);
        for (size_t i = 0; fine->lines && i < pieces; i++) {
            const double share = (double)i / (double)pieces;
            fine->values[0][fine->rows + i] = i > 0 ? between(levels, offset, share) : *levels;
            fine->values[1][fine->rows + i] = i > 0 ? between(flows, 0, share) : *flows;
            fine->lines[fine->rows + i] = table->lines[row];
        }
        fine->rows += pieces;
    }
}

static bool offsets_fit(const Table *table, const Offsets *offsets)
{
    const double *levels = table->values[0];
    bool fit = true;
    for (size_t row = 0; row + 1 < table->rows; row++) {
        fit &= table->values[1][row] <= 0 ||
               levels[row] > offset_at(offsets, 0.5 * (levels[row] + levels[row + 1]));
    }
    return fit;
}

static void follow_logarithms(const TableLayout *layout, Table *table, Place place, Faults *faults)
{
    Offsets offsets;
    if (!read_offsets(layout, &offsets) || !offsets_fit(table, &offsets)) {
        faults_error(faults, place,
                     "the logarithmic rating needs each OFFSET below the levels that it serves, "
                     "and a BREAKPOINT between two; mend them, or use the expanded rating (exsa)");
        return;
    }
    Table fine = {0};
    expand(table, &offsets, &fine);
    if (fine.rows > MAX_TABLE_ROWS) {
        faults_error(faults, place, "the rating expands to more than %d rows; thin it out",
                     MAX_TABLE_ROWS);
        return;
    }
    fine.values[0] = faults_need(faults, calloc(fine.rows + 1, sizeof(double)));
    fine.values[1] = faults_need(faults, calloc(fine.rows + 1, sizeof(double)));
    fine.lines = faults_need(faults, calloc(fine.rows + 1, sizeof *fine.lines));
    if (fine.values[0] && fine.values[1] && fine.lines) {
        expand(table, &offsets, &fine);
        faults_note(faults, place,
                    "the rating is logarithmic between its %zu rows, which makes %zu", table->rows,
                    fine.rows);
        for (size_t column = 0; column < 2; column++) {
            free(table->values[column]);
            table->values[column] = fine.values[column];
        }
        free(table->lines);
        table->lines = fine.lines;
        table->rows = fine.rows;
    } else {
        free(fine.values[0]);
        free(fine.values[1]);
        free(fine.lines);
    }
}

void expansion_follow(const TableLayout *layout, Table *table, Faults *faults)
{
    const Header *header = &layout->header;
    const Column *columns = layout->form->columns;
    const Span expansion = usgs_field(header->above, "RATING", "EXPANSION");
    const Place place = {layout->source, 0, NULL};
    /* A rating with shifts has been expanded already, and its offsets no longer fit its levels. */
    if (span_empty(expansion) || span_is(expansion, "linear") ||
        picks_find_cell(&header->headings, 0, span_of("SHIFT")) != NO_CELL) {
        return;
    }
    if (span_is(expansion, "logarithmic") && columns[0].topic == TOPIC_LEVEL && table->values[1] &&
        !table->values[2]) {
        follow_logarithms(layout, table, place, faults);
    } else {
        faults_error(faults, place,
                     "the expansion '%s' cannot be followed here; use the expanded rating (exsa), "
                     "or remove that line to join the rows by straight lines",
                     span_excerpt(expansion).text);
    }
}
