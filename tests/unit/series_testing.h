/* For tests of tables in time: cases that read one, and what they should give. */
#ifndef AMERTA_TESTS_SERIES_TESTING_H
#define AMERTA_TESTS_SERIES_TESTING_H

#include "case_testing.h"

#define RIVER "width = 10\nstart = steady\nt_final = 900\n"
#define FLOW RIVER "bc_left = discharge\nbc_left_discharge = t.csv"
#define STAGE RIVER "bc_right = level\nbc_right_level = t.csv"
#define RAIN "h_left = 0\nh_right = 0\nt_final = 6 d\nrain = t.csv"

static const double CFS = 0.028316846592;

/* The series goes from 100 at t = 0 to 200 at 900 s, in units of `scale`. */
static inline void assert_rise(const char *file, const char *table, double scale)
{
    Case *c = SOUND(file, table);
    const Polyline *line =
        c->end[LEFT].discharge.count > 0 ? &c->end[LEFT].discharge : &c->end[RIGHT].level;
    if (line->count != 2 || line->at[0] != 0 || line->at[1] != 900 ||
        fabs(line->value[0] / scale - 100) > 1e-11 || fabs(line->value[1] / scale - 200) > 1e-11 ||
        *c->warnings) {
        fail_msg("%g at %g s, from:\n%s\n%s", line->value[line->count - 1],
                 line->at[line->count - 1], table, c->warnings);
    }
    case_free(c);
}

static inline Word start_of(const char *file, const char *table)
{
    Case *c = SOUND(file, table);
    const Word start = date_word(c->start_date, 0);
    case_free(c);
    return start;
}

#endif
