#include "input/survey/sheet_columns.h"

#include "input/survey/sheet_casting.h"
#include "input/table/headings.h"

/* Offsets start within this many of a section's widths from zero, as northings seldom do. */
static const double FARTHEST_OFFSET = 10;

/* How well a cell suits a role; 0 if it does not. */
typedef int Suitability(const Casting *s, Heading heading, const ColumnShape *shape);

/* Gives the role the free cell that suits it best, if there is one. False if two suit it alike. */
static bool cast(Casting *s, Role role, Suitability *suitability)
{
    Ranking best = ranking_none();
    for (int i = 0; i < (int)s->sheet->width; i++) {
        ranking_note(&best, i,
                     is_free(s, i) ? suitability(s, s->headings[i], &s->shapes.of[i]) : 0);
    }
    s->columns->cell[role] = best.cells[0];
    return best.cells[1] == NO_CELL || casting_refuse_rivals(s, role, best.cells);
}

static bool repeats(const Casting *s, const ColumnShape *shape)
{
    return shape->runs > 0 && 4 * shape->runs <= 3 * s->shapes.rows;
}

/* The column of names that changes most often, for another may name the reach. */
static int label_cell(const Casting *s)
{
    int cell = NO_CELL;
    size_t most = 1;
    for (int i = 0; i < (int)s->sheet->width; i++) {
        const ColumnShape *shape = &s->shapes.of[i];
        const Meaning meaning = s->headings[i].meaning;
        if ((meaning == MEANS_LABEL || (meaning == MEANS_POSITION && !shape_is_numeric(shape))) &&
            shape->runs > most && repeats(s, shape)) {
            cell = i;
            most = shape->runs;
        }
    }
    return cell;
}

/* Between vertical walls an offset repeats too, but only once, and it is not in order. So a column
 * that is in order ranks above any that is not, whatever their headings. */
static int as_chainage(const Casting *s, Heading heading, const ColumnShape *shape)
{
    enum { SORTED = 16 };
    const bool sorted = shape_is_sorted(shape) && shape->runs > 1;
    const bool has_rival = s->shapes.titles > 0 || label_cell(s) != NO_CELL;
    if (!shape_is_numeric(shape) || !repeats(s, shape) ||
        (!sorted && has_rival && 3 * shape->runs > s->shapes.rows)) {
        return 0;
    }
    const int base = SORTED * sorted;
    switch (heading.meaning) {
    case MEANS_X:
        return s->x_is_chainage ? base + (heading.sureness > ONE_WORD_OF_MANY ? 12 : 2) : 0;
    case MEANS_CHAINAGE:
        return base + 6 + (heading.sureness == OWN_NAME ? 4 : (int)heading.sureness);
    case MEANS_POSITION:
        return base + 4 + (heading.sureness == USUAL_NAME ? 4 : (int)heading.sureness);
    case MEANS_LABEL:
        return shape->has_plus ? base + 3 : 0;
    default:
        return heading.meaning == MEANS_UNKNOWN && sorted && s->shapes.titles == 0;
    }
}

/* A level that is the same across each section is that of a bank or of the water. */
static int as_named_level(const Casting *s, Heading heading, const ColumnShape *shape)
{
    (void)s;
    return heading.meaning == MEANS_LEVEL
               ? 1 + (int)heading.sureness + 4 * shape_is_numeric(shape) + 8 * (shape->moves > 0)
               : 0;
}

/* Depths, which are greatest in the middle, do not pass. */
static int as_level(const Casting *s, Heading heading, const ColumnShape *shape)
{
    return (heading.meaning == MEANS_UNKNOWN || heading.meaning == MEANS_Y) &&
                   shape_is_numeric(shape) && 2 * shape->dips > s->shapes.sections
               ? 1 + (heading.meaning == MEANS_Y)
               : 0;
}

static int as_offset(const Casting *s, Heading heading, const ColumnShape *shape)
{
    const bool crosses = shape_crosses(shape);
    const bool has_pair =
        cell_meaning(s, MEANS_X) != NO_CELL && cell_meaning(s, MEANS_Y) != NO_CELL;
    switch (heading.meaning) {
    case MEANS_OFFSET:
        return 9 + (int)heading.sureness;
    case MEANS_CHAINAGE:
    case MEANS_POSITION:
        return crosses ? 5 + (int)heading.sureness : 0;
    case MEANS_Y:
        return has_pair ? 0 : crosses ? 10 + (int)heading.sureness : 3;
    case MEANS_X:
        return crosses && !has_pair ? 4 : 0;
    default:
        return heading.meaning == MEANS_UNKNOWN && crosses && !has_pair &&
               cell_meaning(s, MEANS_EASTING) == NO_CELL;
    }
}

static int as_roughness(const Casting *s, Heading heading, const ColumnShape *shape)
{
    (void)s, (void)shape;
    return heading.meaning == MEANS_ROUGHNESS ? 1 + (int)heading.sureness : 0;
}

/* Under another heading the marks must be beyond doubt. Among other words, L and R may be loam and
 * rock, unless the heading says that they are codes. */
static int as_bank(const Casting *s, Heading heading, const ColumnShape *shape)
{
    if (heading.meaning == MEANS_BANK) {
        return 2 + (int)heading.sureness;
    }
    const Span title = row_cell(&s->sheet->headings, (int)(shape - s->shapes.of));
    return heading.meaning != MEANS_REMARK && shape->banked > 0 && shape->misbanked == 0 &&
           (shape->words == SIDES * shape->banked ||
            heading_has_word(title, "code codes mark marker bank feature label tag"));
}

/* Beside an easting, N is the northing and not Manning's n. */
static void read_headings(Casting *s)
{
    bool awaits_northing = false;
    for (int i = 0; i < (int)s->sheet->width; i++) {
        const Span heading = row_cell(&s->sheet->headings, i);
        s->headings[i] = heading_read(heading, &s->reader->request->roughness);
        if (i == 0 && span_empty(heading) && s->sheet->headings.count > 0) {
            s->headings[i].meaning = MEANS_LABEL; /* as pandas numbers the rows */
        }
        awaits_northing |= s->headings[i].meaning == MEANS_EASTING;
    }
    awaits_northing &= cell_meaning(s, MEANS_NORTHING) == NO_CELL;
    for (int i = 0; i < (int)s->sheet->headings.count && awaits_northing; i++) {
        Span heading = s->sheet->headings.cells[i];
        if (span_is(span_take_letters(&heading), "n")) {
            s->headings[i].meaning = MEANS_NORTHING;
            awaits_northing = false;
        }
    }
}

/* Beside y, x is the chainage only if it stays while y crosses a section. Even then it is an
 * easting if other columns give both the chainage and the offset, or if one is headed "chainage"
 * and y is too far from zero for an offset. */
static bool x_may_be_chainage(Casting *s)
{
    const int x = cell_meaning(s, MEANS_X);
    const int y = cell_meaning(s, MEANS_Y);
    if (x == NO_CELL || y == NO_CELL) {
        return true;
    }
    const int others = (cell_meaning(s, MEANS_CHAINAGE) != NO_CELL) +
                       (cell_meaning(s, MEANS_POSITION) != NO_CELL) +
                       (cell_meaning(s, MEANS_OFFSET) != NO_CELL);
    shapes_measure(s->sheet, x, &s->shapes);
    const ColumnShape *across = &s->shapes.of[y];
    const int named = cell_meaning(s, MEANS_CHAINAGE);
    const bool is_far =
        named != NO_CELL && s->headings[named].sureness == OWN_NAME &&
        across->nearest * (double)s->shapes.sections > FARTHEST_OFFSET * across->crossing;
    return others < 2 && !is_far && 2 * across->moves >= s->shapes.sections;
}

static void take_map(Casting *s)
{
    static const Meaning PAIRS[][2] = {{MEANS_EASTING, MEANS_NORTHING}, {MEANS_X, MEANS_Y}};
    for (size_t i = 0; i < COUNT_OF(PAIRS) && !columns_have(s->columns, ROLE_EASTING); i++) {
        const int east = cell_meaning(s, PAIRS[i][0]);
        const int north = cell_meaning(s, PAIRS[i][1]);
        if (east != NO_CELL && north != NO_CELL) {
            s->columns->cell[ROLE_EASTING] = east;
            s->columns->cell[ROLE_NORTHING] = north;
        }
    }
}

static bool divide_sections(Casting *s)
{
    SheetColumns *columns = s->columns;
    s->x_is_chainage = x_may_be_chainage(s);
    if (!cast(s, ROLE_CHAINAGE, as_chainage)) {
        return false;
    }
    columns->by_titles = !columns_have(columns, ROLE_CHAINAGE) && s->shapes.titles > 0;
    if (!columns_have(columns, ROLE_CHAINAGE) && !columns->by_titles) {
        /* A chainage that is written in words is taken, so that the error can show its cells. */
        const int named = cell_meaning(s, MEANS_CHAINAGE);
        if (named != NO_CELL && s->headings[named].sureness == OWN_NAME &&
            !shape_is_numeric(&s->shapes.of[named])) {
            columns->cell[ROLE_CHAINAGE] = named;
        } else {
            columns->cell[ROLE_LABEL] = label_cell(s);
        }
    }
    const Role divider = columns_have(columns, ROLE_CHAINAGE) ? ROLE_CHAINAGE : ROLE_LABEL;
    shapes_measure(s->sheet, columns->cell[divider], &s->shapes);
    return true;
}

bool sheet_find_columns(SurveyReader *reader, const Sheet *sheet, SheetColumns *columns)
{
    *columns = (SheetColumns){0};
    for (Role role = 0; role < ROLES; role++) {
        columns->cell[role] = NO_CELL;
    }
    Casting s = {reader, sheet, .columns = columns};
    shapes_measure(sheet, NO_CELL, &s.shapes);
    if (s.shapes.rows == 0) {
        return reader_error(reader, sheet->line,
                            "the table has no rows; add numbers below the header");
    }
    read_headings(&s);
    if (!divide_sections(&s) || !cast(&s, ROLE_LEVEL, as_named_level) ||
        (!columns_have(columns, ROLE_LEVEL) && !cast(&s, ROLE_LEVEL, as_level)) ||
        !cast(&s, ROLE_OFFSET, as_offset)) {
        return false;
    }
    take_map(&s);
    if (!casting_is_complete(&s) || !cast(&s, ROLE_ROUGHNESS, as_roughness) ||
        !cast(&s, ROLE_BANK, as_bank)) {
        return false;
    }
    columns->banks_are_codes = columns_have(columns, ROLE_BANK) &&
                               s.headings[columns->cell[ROLE_BANK]].meaning != MEANS_BANK;
    casting_tell(&s);
    return true;
}
