/* Hydrographs, stages and rain as loggers, agencies and other programs write them. */
#include "series_testing.h"

static const char RDB[] =
    "# Provisional data: the time and value of each row may be revised\n"
    "#    TS   parameter     Description\n"
    "agency_cd\tsite_no\tdatetime\ttz_cd\t7_00060\t7_00060_cd\t8_00065\t8_00065_cd\n"
    "5s\t15s\t20d\t6s\t14n\t10s\t14n\t10s\n"
    "USGS\t01234567\t2021-11-07 01:45\tEDT\t100\tA\t10\tA\n"
    "USGS\t01234567\t2021-11-07 01:00\tEST\t200\tA:e\t20\tA\n";

TEST(elapsed_time_is_read_in_any_unit_or_from_a_clock)
{
    static const char *const TABLES[] = {
        "time,flow\nhr,m^3/s\n0,100\n0.25,200",
        "time,flow\n00:00:00,100\n00:15:00,200",
        "Time (hh:mm),Q\n0:00,100\n0:15,200",
        "time (mm:ss),Q\n0:00,100\n15:00,200",
        "time,flow\n0 days 00:00:00,100\n0 days 00:15:00,200",
        "time,flow\n0 min,100\n15 min,200",
        "minutes;Q_in\n0;100\n15;200",
        "time,Q_in\n0,100\n900,200",
        "time_min,Q_min\n0,100\n15,200",
        "Time in hours,Flow in m3/s\n0,100\n.25,200",
        "Time (h)   Upstream flow (m3/s)\n0  100\n0.25  200",
        "Temps (h);D\u00e9bit (m\u00b3/s)\n0;100\n0,25;200",
        "time,Gauge 7\n0,100\n900,200",
        "0,100\n900,200",
        "Design flood\n\n0\t\t100\n900\t200",
        "0,0 100,0\n900,0 200,0",
        "# t_h, Q\n0 100\n0.25 200",
        ",flow\n0,100\n900,200",
        ",0\n0,100\n900,200",
        "# loi_1_hydrogramme\n# Temps (s) Debit\n         S\n 0.0 100.0\n 900.0 200.0\n",
        "# amont\n# Temps (s) Debit\n M\n 0 100\n 15 200\n",
        "# crue de mars\n H \n 0 100\n 0.25 200\n",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        assert_rise(FLOW, TABLES[i], 1);
    }
}

TEST(dates_are_read_in_every_usual_form)
{
    static const char *const TABLES[] = {
        "datetime,flow\n2021-06-01 00:00,100\n2021-06-01 00:15,200",
        "time,flow\n2021-06-01,100\n2021/6/1 0:15:00.000,200",
        "timestamp,value\n2021-06-01T23:50:00Z,100\n2021-06-02T02:05:00+02:00,200",
        "Date,Time,Flow\n13/06/2021,23:45,100\n14/06/2021,00:00,200",
        "Date,Time,Flow\n6/13/21,11:45 AM,100\n6/13/21,12:00 PM,200",
        "Date Time,Flow\n6/13/2021 11:45:00 PM,100\n6/14/2021 12:00:00 AM,200",
        "Datum;Uhrzeit;Abfluss [m\u00b3/s]\n28.02.2020;23:45;100,0\n28.02.2020;24:00;200,0",
        "date time flow\n6/13/2021 11:45 PM 100\n6/14/2021 12:00 AM 200",
        "datetime flow\n2021-06-01 00:00 100\n2021-06-01 00:15 200",
        "2021-06-01 00:00 100\n2021-06-01 00:15 200",
        "01Jun2021,0000,100\n01Jun2021,0015,200",
        "date,time,flow\n20210601,0000,100\n20210601,0015,200",
        "date,flow\n202106010000,100\n202106010015,200",
        "date,flow\n\"Jun 1, 2021 00:00\",100\n\"Tue, 1 June 2021 00:15\",200",
        "Year,Month,Day,Hour,Minute,Q\n2021,12,31,23,45,100\n2022,1,1,0,0,200",
        ",flow\n2021-06-01 00:00:00+00:00,100\n2021-06-01 00:15:00+00:00,200",
        ("Ordinate,Date / Time,FLOW\nUnits,,CMS\nType,,INST-VAL\n1,01 Jun 2021 00:00,100\n2,01 Jun "
         "2021 00:15,200"),
        ("Station,Weir\nStart,2021-06-01\n\nWhen,Mean flow,Flow quality\n2021-06-01 "
         "00:15,200,1\n2021-06-01 00:00,100,1"),
        "YYYY-MM-DD;hh:mm; Value\n2021-06-01;00:00;  100.000\n2021-06-01;00:15;  200.000",
        "Date (dd/mm/yyyy),Q\n01/06/2021 00:00,100\n01/06/2021 00:15,200",
        "time (minutes since 2021-06-01 12:00),Q\n30,100\n45,200",
        "unix_time,Q\n1622505600,100\n1622506500,200",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        assert_rise(FLOW, TABLES[i], 1);
    }
}

TEST(the_column_and_its_unit_come_from_the_header_or_the_user)
{
    static const char MANY[] =
        "time,Q_in,Q_out (cfs),stage (m NAVD88)\n0,100,100,100\n900,200,200,200";
    assert_rise(FLOW, "datetime,flow_cfs\n2021-06-01 00:00,100\n2021-06-01 00:15,200", CFS);
    assert_rise(FLOW, "time,\"Discharge, cubic feet per second\"\n0,100\n900,200", CFS);
    assert_rise(FLOW, "time,stage_ft,flow_cfs_mean\n0,1,100\n900,1,200", CFS);
    assert_rise(FLOW, "time,value,units\n2021-06-01 00:00,100,CFS\n2021-06-01 00:15,200,CFS", CFS);
    assert_rise(FLOW, "time,Flow\uff08cfs\uff09\n0,100\n900,200 cfs", CFS);
    assert_rise(FLOW, "time,flow\n#min,cfs\n0,100\n15,200", CFS);
    assert_rise(FLOW, "% timemin Qcfs\n0 100\n15 200", CFS);
    assert_rise(FLOW " cfs", "time,Q (observed)\n0,100\n900,200", CFS);
    assert_rise(FLOW "[Q_in]", MANY, 1);
    assert_rise(FLOW "[q_in] cfs", MANY, CFS);
    assert_rise(FLOW "[Q_out]", MANY, CFS);
    assert_rise(FLOW "[3] l/s", "0 1 100\n900 1 200", 1e-3);
    assert_rise(FLOW " min cfs", "0 100\n15 200", CFS);
    assert_rise(STAGE, "time,stage (m NAVD88)\n0,100\n900,200", 1);
    assert_rise(STAGE " m", "time,level_in\n0,100\n900,200", 1);
    assert_rise(STAGE, "# Temps (s) Cote Debit\nS\n0 100 7\n900 200 7", 1);
    REFUSED("both 'Q_in' and 'Q_out (cfs)' could be this column; choose one after the path", FLOW,
            MANY);
    REFUSED("there is no one column 'Q'; choose from 'time', 'Q_in'", FLOW "[Q]", MANY);
    REFUSED("is also given as 'm3/s'", FLOW "[Q_out] m3/s", MANY);
    REFUSED("the unit is 'ft', but must be a discharge", FLOW "[Q_in] ft", MANY);
    REFUSED("the unit is 'mm'", FLOW, "time,Qmm\n0,1");
    REFUSED("'observed' is not a known unit", FLOW, "time,Q (observed)\n0,1");
    REFUSED("choose its number", FLOW, "0 1 100\n900 1 200");
    REFUSED("no header names the column 'value', only 'stage'", FLOW, "time,stage\n0,1\n9,2");
    REFUSED("only 'Cote'", FLOW, "# Temps (s) Cote\nS\n0 1\n9 2");
    REFUSED("in/t.csv:1: time: '0O' is not a number", FLOW, "0O,1\n1,2\n2,2\n3,2");
    WARNED_ONCE("in/t.csv:1: value: this line mentions 'cfs'", FLOW, "# flows in cfs\n0,1\n900,2");
}

TEST(a_usgs_file_is_read_across_the_end_of_summer_time)
{
    assert_rise(FLOW, RDB, CFS);
    assert_rise(FLOW "[00060]", RDB, CFS);
    assert_rise(STAGE, RDB, 0.03048);
    Case *c = SOUND(FLOW "\nstart_time = 2021-11-07 01:35", RDB);
    assert_string_equal(date_word(c->start_date, 0).text, "2021-11-07T01:35:00-04:00");
    assert_near(c->end[LEFT].discharge.at[0], 600, 0);
    case_free(c);
}

TEST(a_rating_is_read_in_either_order_and_in_feet)
{
    static const char RATING[] = RIVER "bc_right = rating\nbc_right_rating = t.csv";
    static const char *const TABLES[] = {
        "discharge,level\n0,0.3048\n2.8316846592,3.048",
        "# tarage\n# Debit Cote\n0 0.3048\n2.8316846592 3.048",
        "Gage height (ft),Flow (cfs)\n10,100\n1,0",
        "# //RATING\nINDEP\tSHIFT\tDEP\tSTOR\n16N\t16N\t16N\t1S\n1\t0.00\t0\t*\n10\t0.00\t100\n",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        assert_same(IDENTITY(RATING, TABLES[i]),
                    IDENTITY(RATING, "level,Q\n0.3048,0\n3.048,2.8316846592"));
    }
    REFUSED("the discharge falls from 5 to 4", RATING, "level,Q\n0,0\n1,5\n2,4");
    REFUSED("is not a curve", RIVER "bc_right = rating\nbc_right_rating = 3");
    REFUSED("add bc_right_rating", RIVER "bc_right = rating");
}

TEST(day_or_month_is_decided_by_the_rows_or_asked_for)
{
    static const char OPEN[] = "date,Q\n01/06/2021,1\n02/06/2021,2";
    REFUSED(
        "in/t.csv:2: time: no row shows whether this is 2021-06-01 or 2021-01-06; set date_order",
        FLOW, OPEN);
    assert_string_equal(start_of(FLOW "\ndate_order = dmy", OPEN).text, "2021-06-01T00:00:00");
    assert_string_equal(start_of(FLOW "\ndate_order = mdy", OPEN).text, "2021-01-06T00:00:00");
    assert_string_equal(start_of(FLOW, "date,Q\n01/06/2021,1\n01/13/2021,2").text,
                        "2021-01-06T00:00:00");
    assert_string_equal(start_of(FLOW, "date,Q\n01/06/2021,1\n05/06/2021,1\n02/07/2021,2").text,
                        "2021-06-01T00:00:00");
    REFUSED("in/t.csv:3: time: this date starts with the month", FLOW,
            "date,Q\n13/06/2021,1\n06/14/2021,2");
    REFUSED("'2021-02-29' is not a date", FLOW, "date,Q\n2021-02-28,1\n2021-02-29,2");
    REFUSED("'44348' is not a date", FLOW, "date,Q\n44348,1\n44349,2");
    REFUSED("may start with the day or the month", "start_time = 01/06/2021");
}

TEST(a_date_is_written_as_it_is_read_on_any_day)
{
    uint64_t seed = 3;
    assert_near(date_of_day(2001, 9, 9) + 6400, 1e9, 0);
    for (int i = 0; i < 5000; i++) {
        const Date date = {floor(log_uniform(&seed, 1, 2e11)) - 6e10 + 0.25 * (i % 4),
                           900.0 * (i % 90 - 45)};
        WrittenDate again;
        assert_true(date_scan(span_of(date_word(date, 0).text), false, &again));
        assert_near(again.clock[DAY_FIRST], date.clock, 0);
        assert_near(again.zone, date.zone, 0);
    }
}

TEST(the_run_starts_when_every_table_has_begun)
{
    static const char BOTH[] =
        "width = 9\nstart = steady\nbc_left = discharge\nbc_left_discharge = t.csv\n"
        "bc_right = level\nbc_right_level = u.csv\nend_time = 2021-06-01 12:00";
    static const char FLOWS[] = "date,Q\n2021-06-01,0\n2021-06-02,24";
    Case *c = SOUND(BOTH, FLOWS, "date,stage\n2021-06-01 03:00,1\n2021-06-02,1");
    assert_near(polyline_value(&c->end[LEFT].discharge, 0), 3, 1e-12);
    assert_near(c->t_final, 9 * 3600, 0);
    assert_string_equal(date_cf_word(c->start_date).text, "2021-06-01 03:00:00");
    case_free(c);
    WARNED_ONCE("the dates have no time zone", BOTH, FLOWS,
                "date,stage\n2021-06-01 03:00Z,1\n2021-06-02 00:00Z,1");
    WARNED_ONCE("its first value, 5, is held until then", FLOW "\nstart_time = 2021-05-31 23:55",
                "date,Q\n2021-06-01,5\n2021-06-02,6");
    REFUSED("misses the run", FLOW "\nstart_time = 2022-06-01", FLOWS);
    REFUSED("end_time: gives a date, but the run has none", "end_time = 2021-06-01");
    REFUSED("is not after the start", "start_time = 2021-06-02\nend_time = 2021-06-01");
    REFUSED("which also ends the run", "t_final = 5\nend_time = 2021-06-01");
    REFUSED("only one has a time zone", FLOW, "date,Q\n2021-06-01 00:00Z,5\n2021-06-02 00:00,6");
}

TEST(a_missing_value_is_refused_or_bridged_but_never_a_number)
{
    static const char *const MISSING[] = {
        "-9999", "-999.0", "-999999", "9999", "-99", "1e30",   "-3.4028235e38",
        "",      "NA",     "NaN",     "Ice",  "--",  "#DIV/0!"};
    for (size_t i = 0; i < COUNT_OF(MISSING); i++) {
        Text table = {0};
        text_add(&table, "time,flow\n0,12\n300,%s\n900,15\n", MISSING[i]);
        REFUSED("in/t.csv:3: value: the value is missing", FLOW, table.data);
        REFUSED("set max_gap to 900 s or more", FLOW "\nmax_gap = 14 min", table.data);
        assert_same(IDENTITY(FLOW "\nmax_gap = 15 min", table.data),
                    IDENTITY(FLOW, "time,flow\n0,12\n300,13\n900,15"));
        text_free(&table);
    }
    assert_rise(FLOW "\nmax_gap = 60", "time,Q\n-60,\n0,100\n900,200\n960,-9999", 1);
    REFUSED("'1O' is not a number", FLOW "\nmax_gap = 1 d", "time,Q\n0,12\n1,1O\n2,12");
    REFUSED("every value is missing", FLOW "\nmax_gap = 1 d", "time,Q\n0,-9999\n1,-9999");
    REFUSED("in/t.csv:3: z: the value is a code", "channel = t.csv", "x,z\n0,2\n1,-9999\n2,1");
    case_free(
        SOUND(FLOW, "time,Q\n0,-800\n1,-999\n2,4000\n3,9999")); /* a tide passes through them */
}

TEST(a_gap_far_from_a_given_start_does_not_matter)
{
    static const char YEAR[] =
        "date,Q\n2021-01-01,Ice\n2021-02-01,5\n2021-03-01,Eqp\n2021-05-01,6\n2021-07-01,7";
    WARNED_ONCE("", FLOW "\nstart_time = 2021-06-01", YEAR);
    REFUSED("in/t.csv:4: value: the value is missing", FLOW "\nstart_time = 2021-04-01", YEAR);
}

static double millimetres(const Case *c, double from_hour, double to_hour)
{
    return 1000 * polyline_mean(&c->rain, 3600 * from_hour, 3600 * to_hour) * 3600 *
           (to_hour - from_hour);
}

TEST(a_depth_of_rain_falls_within_its_day)
{
    Case *c = SOUND(RAIN, "date,rainfall_mm\n2021-06-01,24\n2021-06-04,0\n2021-06-05,12");
    assert_near(millimetres(c, 0, 1), 1, 1e-12);
    assert_near(millimetres(c, 23, 24), 1, 1e-12);
    assert_near(millimetres(c, 24, 96), 0, 0);
    assert_near(millimetres(c, 96, 120), 12, 1e-12);
    assert_near(millimetres(c, 120, 144), 0, 0);
    assert_string_equal(c->warnings, "");
    case_free(c);
}

TEST(a_depth_of_rain_falls_in_the_interval_that_ends_at_its_row)
{
    static const char *const CASES[][2] = {
        {RAIN, "time (h),rain (mm)\n1,2\n2,4\n5,6"},
        {RAIN " h mm", "1 2\n2 4\n5 6"},
        {RAIN, "hours,precip_cm\n1,0.2\n2,0.4\n5,0.6"},
        {RAIN, "hours,cumulative rain (mm)\n0,0\n1,2\n2,6\n4,6\n5,12"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Case *c = SOUND(CASES[i][0], CASES[i][1]);
        static const double HOURLY[] = {2, 4, 0, 0, 6, 0};
        for (int hour = 0; hour < (int)COUNT_OF(HOURLY); hour++) {
            assert_near(millimetres(c, hour, hour + 0.5), HOURLY[hour] / 2, 1e-12);
        }
        case_free(c);
    }
    WARNED_ONCE("fell before t = 0", RAIN, "time (h),rain (in)\n0,2\n1,4");
    REFUSED("one depth does not say", RAIN, "time,rain_mm\n60,2");
    REFUSED("lines 2 and 3 give a depth for the same time", RAIN, "time,rain_mm\n60,2\n60,3");
}

#define CANAL                                                                                      \
    "L = 1000\nbed_slope = 1e-3\nwidth = 9\nfriction = manning\nroughness = 0.03\nt_final = 600\n"
#define FED CANAL "start = steady\nbc_left = discharge\nbc_left_discharge = t.csv\n"

static void times_and_columns_that_may_mean_something_else_are_warned_of(void **unused_state
                                                                         __attribute__((unused)))
{
    WARNED_ONCE("within the first 24 s", FED, "time,flow\n0,0\n6,50\n24,0\n");
    WARNED_ONCE("", FED, "time (s),flow\n0,0\n6,50\n24,0\n");
    WARNED("own time of day", FED "start_time = 2021-06-01 06:00\n",
           "time,flow\n06:00,1\n07:00,5\n");
    WARNED("'station' is taken as x", CANAL "observed = t.csv\n",
           "station,time,h\n123,0,1\n123,60,2\n");
    WARNED("the other way round", CANAL "bc_right = rating\nbc_right_rating = t.csv\n",
           "# flow (m3/s) against stage (m)\n0,0\n2,1\n5,2\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elapsed_time_is_read_in_any_unit_or_from_a_clock),
        cmocka_unit_test(dates_are_read_in_every_usual_form),
        cmocka_unit_test(the_column_and_its_unit_come_from_the_header_or_the_user),
        cmocka_unit_test(a_usgs_file_is_read_across_the_end_of_summer_time),
        cmocka_unit_test(a_rating_is_read_in_either_order_and_in_feet),
        cmocka_unit_test(day_or_month_is_decided_by_the_rows_or_asked_for),
        cmocka_unit_test(a_date_is_written_as_it_is_read_on_any_day),
        cmocka_unit_test(the_run_starts_when_every_table_has_begun),
        cmocka_unit_test(a_missing_value_is_refused_or_bridged_but_never_a_number),
        cmocka_unit_test(a_gap_far_from_a_given_start_does_not_matter),
        cmocka_unit_test(a_depth_of_rain_falls_within_its_day),
        cmocka_unit_test(a_depth_of_rain_falls_in_the_interval_that_ends_at_its_row),
        cmocka_unit_test(times_and_columns_that_may_mean_something_else_are_warned_of),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
