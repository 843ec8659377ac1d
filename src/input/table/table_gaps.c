#include "input/table/table_gaps.h"

#include <math.h>
#include <string.h>

/* A code is a real value if another of its sign is at least this share of it. */
static const double NEGATIVE_REACH = 0.3, POSITIVE_REACH = 0.1;

/* A value is far from the others if it lies this many times their range below them. */
static const double FAR_SPREADS = 3;

static bool is_among(double value, const double *list, size_t count)
{
    size_t i = 0;
    while (i < count && list[i] != value) {
        i++;
    }
    return i < count;
}

static bool may_be_code(double value, bool recorded)
{
    static const double NINES[] = {999.9, 999.99,  999.999,  9999,   9999.9,  9999.99,  9999.999,
                                   99999, 99999.9, 99999.99, 999999, 9999999, 99999999, 999999999};
    /* Of HEC-DSS, Campbell loggers, short integers, and CF's fill values. */
    static const double RECORDED[] = {-99,   -99.9, -99.99, -99.999, -901,   -902, -6999,
                                      -7999, -8888, -9998,  -32767,  -32768, 1e20, 1e30};
    const double size = fabs(value);
    if (size < 99) {
        return false;
    }
    const bool is_fill = (size > 9.9e36 && size < 1e37) || (size >= 3.4e38 && size < 3.41e38);
    return value == -999 || is_fill ||
           ((recorded || value < 0) && is_among(size, NINES, COUNT_OF(NINES))) ||
           (recorded &&
            (is_among(value, RECORDED, COUNT_OF(RECORDED)) || value == -1e20 || value == -1e30));
}

void gaps_mark_codes(double *values, size_t rows, bool recorded)
{
    double least = 0;
    double greatest = 0;
    for (size_t row = 0; row < rows; row++) {
        if (!may_be_code(values[row], recorded)) {
            least = fmin(least, values[row]);
            greatest = fmax(greatest, values[row]);
        }
    }
    for (size_t row = 0; row < rows; row++) {
        const double value = values[row];
        const bool stands_out =
            value < 0 ? least > NEGATIVE_REACH * value : greatest < POSITIVE_REACH * value;
        const bool is_pulse = least == greatest && value > -999; /* 0, -99, 0 is a pump */
        if (stands_out && !is_pulse && may_be_code(value, recorded)) {
            values[row] = NAN;
        }
    }
}

/* As -777, -888.8 or -9997 are: three digits or more, all the same but perhaps for the last. */
static bool is_patterned(double value)
{
    const Word word = number_word(-value);
    const char repeated[] = {word.text[0], '.', '\0'};
    const size_t run = strspn(word.text, repeated);
    return value < -100 &&
           (!word.text[run] || (word.text[0] == '9' && run > 1 && !word.text[run + 1]));
}

void gaps_mark_odd_codes(Table *table, size_t column, Place place, Faults *faults)
{
    double *values = table->values[column];
    Extent others = {INFINITY, 0};
    size_t first = table->rows;
    bool are_patterned = true;
    bool are_equal = true;
    for (size_t row = 0; row < table->rows && (are_patterned || are_equal); row++) {
        if (values[row] >= 0) {
            others = (Extent){fmin(others.least, values[row]), fmax(others.greatest, values[row])};
        } else if (values[row] < 0) {
            first = first < row ? first : row;
            are_equal &= values[row] == values[first];
            are_patterned = are_patterned && is_patterned(values[row]);
        }
    }
    if (first == table->rows || others.greatest == 0 || !(are_patterned || are_equal)) {
        return;
    }
    const double code = values[first];
    const double spread = others.greatest - others.least;
    const bool is_far = code <= -99 || others.least - code > FAR_SPREADS * spread;
    if (!are_patterned && !(is_far && spread > 0)) {
        return;
    }
    place.line = table->lines[first];
    faults_warn(faults, place, "%s is far from all other values, %s", number_word(code).text,
                are_patterned ? "and is taken as a code for a missing one; if it is real, change "
                                "it slightly"
                              : "but is used; if it is a code for a missing one, write NA");
    for (size_t row = first; row < table->rows && are_patterned; row++) {
        values[row] = values[row] < 0 ? NAN : values[row];
    }
}

static bool is_needed(const Table *table, const TableOptions *options, size_t before, size_t after)
{
    const double *times = table->values[0];
    return !table->dated ||
           (times[after] >= options->needed.least && times[before] <= options->needed.greatest);
}

/* A logger's clock may be late or early by a small share of its interval. */
static bool is_same_step(double a, double b)
{
    return fabs(a - b) < 0.05 * a;
}

/* The time from the row above `row`; NAN beyond the table, also if `row` has wrapped below 0. */
static double step_to(const Table *table, size_t row)
{
    return row > 0 && row < table->rows ? table->values[0][row] - table->values[0][row - 1] : NAN;
}

/* The interval of the record from which rows are absent above `row`, or 0. A hydrograph that is
 * drawn by hand has no interval, so the record must go on as before, or be dated and long. */
static double broken_interval(const Table *table, size_t row)
{
    enum { LONG_RUN = 4 };
    const double step = step_to(table, row);
    const double before = step_to(table, row - 1);
    const double after = step_to(table, row + 1);
    size_t runs[2] = {0, 0};
    while (runs[0] < LONG_RUN && is_same_step(before, step_to(table, row - 1 - runs[0]))) {
        runs[0]++;
    }
    while (runs[1] < LONG_RUN && is_same_step(after, step_to(table, row + 1 + runs[1]))) {
        runs[1]++;
    }
    const bool resumes = is_same_step(before, after) && runs[0] + runs[1] > 2;
    const bool is_long = table->dated && (runs[0] == LONG_RUN || runs[1] == LONG_RUN);
    const double interval = fmax(runs[0] > 1 ? before : 0, runs[1] > 1 ? after : 0);
    return (resumes || is_long) && step > 1.5 * interval ? interval : 0;
}

/* Without max_gap the rows may have been thinned on purpose, so that is only worth a warning. */
static void check_absent_rows(const Table *table, const Column *column, const TableOptions *options,
                              Place place, Faults *faults)
{
    const double *values = table->values[1];
    const bool is_limited = options->max_gap > 0;
    const bool is_rain = column->unit == UNIT_RAIN;
    if ((is_rain && table->stated[1] == UNIT_METRE) || !(is_limited || table->dated)) {
        return; /* Between depths of rain, time that no row covers is dry. */
    }
    for (size_t row = 1; row < table->rows; row++) {
        const double step = step_to(table, row);
        const bool is_held =
            values[row] == values[row - 1] && (!is_limited || !table->dated || values[row] == 0);
        const double interval =
            step > options->max_gap && !is_held ? broken_interval(table, row) : 0;
        if (interval > 0 && is_needed(table, options, row - 1, row)) {
            place.line = table->lines[row];
            (is_limited ? faults_error : faults_warn)(
                faults, place,
                "the rows are %s apart, but here %s are without one%s; add the rows, or set "
                "max_gap to %s s or more to accept a line",
                duration_word(interval).text, duration_word(step).text,
                is_limited ? "" : ", and are bridged by a line", number_word(step).text);
            if (!is_limited) {
                return;
            }
        }
    }
}

static void refuse_gap(const Table *table, size_t first, size_t end, double length, Place place,
                       Faults *faults)
{
    const bool at_end = first == 0 || end == table->rows;
    place.line = table->lines[first];
    faults_error(faults, place,
                 "the value is missing (empty, a word, or a code such as -9999) in %zu row%s from "
                 "here; fill in or remove what is missing, or set max_gap to %s s or more to %s",
                 end - first, end - first > 1 ? "s" : "", number_word(length).text,
                 at_end ? "leave it out" : "bridge it by a line");
}

static void keep_rows(Table *table, size_t first, size_t end)
{
    table->rows = end - first;
    for (size_t column = 0; column < 2; column++) {
        memmove(table->values[column], table->values[column] + first, table->rows * sizeof(double));
    }
    memmove(table->lines, table->lines + first, table->rows * sizeof *table->lines);
}

void gaps_bridge(Table *table, const Column *column, const TableOptions *options, Place place,
                 Faults *faults)
{
    check_absent_rows(table, column, options, place, faults);
    const double *times = table->values[0];
    double *values = table->values[1];
    size_t kept[2] = {0, table->rows};
    size_t mended = 0;
    for (size_t first = 0, end = 0; first < table->rows; first = ++end) {
        while (end < table->rows && isnan(values[end])) {
            end++;
        }
        const size_t before = first - (first > 0);
        const size_t after = end - (end == table->rows);
        const double length = times[after] - times[before];
        if (end - first == table->rows) {
            faults_error(faults, place, "every value is missing; check the column and the file");
        } else if (end > first && is_needed(table, options, before, after) &&
                   !(options->max_gap > 0 && length <= options->max_gap)) {
            refuse_gap(table, first, end, length, place, faults);
        } else if (end > first) {
            kept[0] = first == 0 ? end : kept[0];
            kept[1] = end == table->rows ? first : kept[1];
            for (size_t row = first; row < end; row++, mended++) {
                const double share = length > 0 ? (times[row] - times[before]) / length : 0;
                values[row] = values[before] + share * (values[after] - values[before]);
            }
        }
    }
    const size_t dropped = table->rows - (kept[1] - kept[0]);
    if (mended > 0) {
        faults_note(
            faults, place,
            "of the missing values, %zu are bridged by a line, and %zu at the ends left out",
            mended - dropped, dropped);
    }
    keep_rows(table, kept[0], kept[1]);
}
