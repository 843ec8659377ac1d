#include "input/number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { LONGEST_NUMBER = 127, GROUP_DIGITS = 3 };

const Range RANGE_ANY = {-INFINITY, INFINITY, false};
const Range RANGE_POSITIVE = {0, INFINITY, true};
const Range RANGE_NOT_NEGATIVE = {0, INFINITY, false};

/* A number spelled as read_decimal wants it. */
typedef struct {
    char text[LONGEST_NUMBER + 1];
    size_t length;
} Spelling;

static void copy_sign(Span *rest, Spelling *spelling)
{
    if (span_take(rest, "-") || span_take(rest, "\u2212") || span_take(rest, "\u2013")) {
        spelling->text[spelling->length++] = '-';
    } else {
        span_take(rest, "+");
    }
}

static size_t copy_digits(Span *rest, Spelling *spelling)
{
    size_t count = 0;
    for (; !span_empty(*rest) && is_digit(*rest->begin); count++) {
        spelling->text[spelling->length++] = *rest->begin++;
    }
    return count;
}

/* Takes one of `choices`, writes `plain` for it, and returns it; or 0. */
static char copy_one_of(Span *rest, const char *choices, char plain, Spelling *spelling)
{
    if (span_empty(*rest) || !strchr(choices, *rest->begin)) {
        return 0;
    }
    spelling->text[spelling->length++] = plain;
    return *rest->begin++;
}

/* The separator, if `rest` starts with one and a digit; else NULL. */
static const char *starts_with_group(Span rest)
{
    static const char *const SEPARATORS[] = {",", ".", " ", "'", "_", "\u2019", "\u2009", "\u202f"};
    for (size_t i = 0; i < COUNT_OF(SEPARATORS); i++) {
        if (span_take(&rest, SEPARATORS[i])) {
            return !span_empty(rest) && is_digit(*rest.begin) ? SEPARATORS[i] : NULL;
        }
    }
    return NULL;
}

/* Up to DBL_DIG digits and their power of ten are both exact as doubles, so one division rounds as
 * read_decimal does, in a fraction of the time. Most cells of a table are this short. */
static double short_decimal(const Spelling *spelling, size_t decimals)
{
    int64_t digits = 0;
    for (size_t i = 0; i < spelling->length; i++) {
        if (is_digit(spelling->text[i])) {
            digits = 10 * digits + (spelling->text[i] - '0');
        }
    }
    int64_t scale = 1;
    for (size_t i = 0; i < decimals; i++) {
        scale *= 10;
    }
    return (double)(spelling->text[0] == '-' ? -digits : digits) / (double)scale;
}

Number number_scan(Span text)
{
    Number number = {.form = NUMBER_MALFORMED};
    if (span_length(text) > LONGEST_NUMBER) {
        return number;
    }
    Spelling spelling = {.length = 0};
    copy_sign(&text, &spelling);
    const char *first_digit = text.begin;
    const size_t whole = copy_digits(&text, &spelling);
    if (whole == 0 && span_index(text, "nan inf infinity") >= 0) {
        return (Number){.form = NUMBER_NOT_FINITE};
    }
    number.mark = copy_one_of(&text, ".,", '.', &spelling);
    const size_t decimals = copy_digits(&text, &spelling);
    if (whole + decimals == 0 || (number.mark == ',' && decimals == 0)) {
        return number;
    }
    const bool leads_group = whole >= 1 && whole <= GROUP_DIGITS && *first_digit != '0';
    const bool ends_group = leads_group && decimals == GROUP_DIGITS;
    if ((ends_group || (leads_group && !number.mark)) && starts_with_group(text)) {
        return (Number){.form = NUMBER_GROUPED};
    }
    number.may_be_group = ends_group && span_empty(text);
    if (span_empty(text) && whole + decimals <= DBL_DIG) {
        number.value = short_decimal(&spelling, decimals);
        number.form = NUMBER_OK;
        return number;
    }
    if (copy_one_of(&text, "eEdD", 'e', &spelling)) {
        copy_sign(&text, &spelling);
        if (copy_digits(&text, &spelling) == 0) {
            return number;
        }
    }
    if (span_empty(text)) {
        number.value = read_decimal(spelling.text, NULL) + 0.0;
        number.form = isfinite(number.value) ? NUMBER_OK : NUMBER_NOT_FINITE;
    }
    return number;
}

Number number_scan_grouped(Span text)
{
    const Number plain = number_scan(text);
    if (plain.form != NUMBER_GROUPED) {
        return plain;
    }
    Spelling spelling = {.length = 0};
    copy_sign(&text, &spelling);
    copy_digits(&text, &spelling);
    const char *separator = starts_with_group(text);
    while (separator && span_take(&text, separator)) {
        if (copy_digits(&text, &spelling) != GROUP_DIGITS) {
            return plain;
        }
    }
    const char mark = copy_one_of(&text, ".,", '.', &spelling);
    if (!separator || (mark && copy_digits(&text, &spelling) == 0) || !span_empty(text)) {
        return plain;
    }
    return (Number){NUMBER_OK, read_decimal(spelling.text, NULL), mark,
                    .group = (char)(strchr(".,", *separator) ? *separator : 0)};
}

static bool take_whole(Span *rest, double *value)
{
    const char *begin = rest->begin;
    for (*value = 0; !span_empty(*rest) && is_digit(*rest->begin); rest->begin++) {
        *value = 10 * *value + (*rest->begin - '0');
    }
    return rest->begin > begin;
}

bool number_scan_clock(Span text, double *seconds)
{
    enum { DAYS, HOURS, MINUTES, SECONDS, FIELDS };
    static const double LENGTH[FIELDS] = {86400, 3600, 60, 1};
    double values[FIELDS];
    if (!take_whole(&text, &values[0])) {
        return false;
    }
    const bool has_days = span_take(&text, "-");
    size_t count = 1;
    for (; count < FIELDS && ((has_days && count == 1) || span_take(&text, ":")); count++) {
        if (!take_whole(&text, &values[count])) {
            return false;
        }
    }
    if (!span_empty(text) || count == 1 || (count == FIELDS && !has_days)) {
        return false;
    }
    const size_t first = has_days ? DAYS : FIELDS - count;
    *seconds = 0;
    for (size_t i = 0; i < count; i++) {
        const double part = values[i] * LENGTH[first + i];
        if (i > 0 && part >= LENGTH[first + i - 1]) {
            return false;
        }
        *seconds += part;
    }
    return isfinite(*seconds);
}

void number_refuse(Span text, NumberForm form, Place place, Faults *faults)
{
    const char *reason = "is not a number; write one such as 2.5 or 1e-3";
    if (form == NUMBER_GROUPED) {
        reason = "has separators between its digits; write one number, without them";
    } else if (form == NUMBER_NOT_FINITE) {
        reason = "is not finite; write a finite number";
    }
    faults_error(faults, place, "'%s' %s", span_excerpt(text).text, reason);
}

void marks_add(Marks *marks, Number number, Span digits, Place place)
{
    MarkUse *use = number.mark == ',' ? &marks->comma : &marks->point;
    marks->comma.groups |= number.group == ',';
    marks->point.groups |= number.group == '.';
    use->certain |= number.mark && !number.may_be_group;
    if (number.may_be_group && use->place.line == 0) {
        use->doubtful = digits;
        use->place = place;
    }
}

/* "1,250" is a fraction only among decimal commas, and "1.250" only where there are none. */
void marks_check(const Marks *marks, Faults *faults)
{
    const MarkUse *comma = &marks->comma;
    const MarkUse *point = &marks->point;
    if (comma->place.line > 0 && (!comma->certain || comma->groups || point->certain)) {
        number_refuse_ambiguous(comma->doubtful, comma->place, faults);
    } else if (point->place.line > 0 && (comma->certain || point->groups)) {
        number_refuse_ambiguous(point->doubtful, point->place, faults);
    }
}

void number_refuse_ambiguous(Span text, Place place, Faults *faults)
{
    const Excerpt shown = span_excerpt(text);
    const int whole = (int)strcspn(shown.text, ".,");
    const char *decimals = shown.text + whole + 1;
    faults_error(faults, place,
                 "'%s' is ambiguous, as the mark may group thousands; write %.*s%s or %.*s.%s0",
                 shown.text, whole, shown.text, decimals, whole, shown.text, decimals);
}

bool number_check_range(double value, Range range, Place place, Faults *faults)
{
    if ((range.open ? value > range.least : value >= range.least) && value <= range.greatest) {
        return true;
    }
    const bool bounded = isfinite(range.greatest);
    faults_error(faults, place, "%s is out of range; it must be %s %s%s%s", number_word(value).text,
                 range.open ? "greater than" : "at least", number_word(range.least).text,
                 bounded ? " and at most " : "", bounded ? number_word(range.greatest).text : "");
    return false;
}
