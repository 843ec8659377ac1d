/* Which lines of a file are the rows of one series, and which are not. */
#include "input/limits.h"
#include "series_testing.h"

#define OBSERVED RIVER "observed = 5 t.csv"

static const char LONG[] = "time,site,parameter,value\n0,Mill,stage,1\n0,Mill,flow,100\n"
                           "0,Ford,flow,7\n900,Mill,stage,2\n900,Mill,flow,200\n900,Ford,flow,8";

TEST(the_rows_of_a_long_table_are_chosen_as_a_column_is)
{
    REFUSED("'parameter' tells several series apart ('stage', 'flow'); choose the rows of one "
            "after the path, as FILE[parameter=flow]",
            FLOW, LONG);
    REFUSED("as FILE[site=Mill]", FLOW "[parameter=flow]", LONG);
    assert_rise(FLOW "[parameter=flow][site=Mill]", LONG, 1);
    assert_rise(FLOW "[2 = mill] [value] [Parameter=\"flow\"] cfs", LONG, CFS);
    assert_rise(FLOW "[T=100]", "time,T=10,T=100\n0,1,100\n900,2,200", 1);
    REFUSED("no row of those chosen has 'Mil' in column 2", FLOW "[parameter=flow][site=Mil]",
            LONG);
    REFUSED("no one column 'place' to choose rows by", FLOW "[place=Mill]", LONG);
    REFUSED("'4' is one choice too many", FLOW "[value][4]", LONG);
    WARNED_ONCE("t.csv:3: this row is left out", FLOW "[site=A]",
                "site,time,Q\nA,0,1\n,9,2\nA,900,3");
    WARNED_ONCE("column 1 has '*A*'", FLOW "[site=A]", "site,time,Q\nA,0,1\n*A*,9,2\nA,900,3");
    REFUSED("the rows are of 'stage'", FLOW "[parameter=stage]", LONG);
    REFUSED("t.csv:4: another table starts here", FLOW "[site=A]",
            "site,time,Q,h\nB,0,1,2\nB,9,1,2\nsite,time,h,Q\nA,0,1,2\nA,9,1,2");
}

TEST(series_are_told_apart_by_name_or_by_shape)
{
    static const char *const TABLES[] = {
        "time,k,Q\n0,a,1\n0,b,5\n900,a,2\n900,b,6",
        "time,k,Q\n0,17,1\n0,18,5\n0,19,4\n900,17,2\n900,18,6\n900,19,4",
        "time,k,Q\n0,a,1\n900,a,2\n0,b,5\n900,b,6",
        "time,site_no,Q\n0,17,1\n60,18,5\n900,17,2\n960,18,6",
        "time,what,value\n0,flow,1\n60,level,5\n900,flow,2\n960,level,6",
        "time,value,unit\n0,1,cfs\n60,5,ft\n900,2,cfs",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        REFUSED("tells several series apart", FLOW, TABLES[i]);
    }
    REFUSED("FILE[year=1990]", "channel = t.csv",
            "year,x,z\n1990,0,2\n2020,0,3\n1990,9,1\n2020,9,2");
    WARNED_ONCE("takes turns", FLOW "[Q]", "time,k,Q\n0,a,1\n1,b,5\n2,a,1\n3,b,5\n900,a,1");
    WARNED_ONCE("every time comes twice", FLOW, "time,Q\n0,1\n0,9\n60,2\n60,8\n900,3\n900,7");
    REFUSED("its value would never be used", FLOW, "time,Q\n0,1\n0,2\n0,3\n900,4");
}

TEST(a_remark_or_a_flag_at_a_step_makes_no_second_series)
{
    assert_rise(FLOW "[Q]", "site,time,Q\nMill,0,100\n,900,200", 1);
    REFUSED("tells several series apart", FLOW "[Q]", "site,time,Q\nOld,0,1\nOld,9,1\nNew,900,2");
    WARNED_ONCE("", FLOW "[Q]",
                "time,Q,gate\n0,0,shut\n60,0,shut\n60,5,open\n90,5,open\n90,0,shut\n"
                "99,0,shut\n99,5,open\n900,5,open");
    WARNED_ONCE("", FLOW "[Q]", "time,Q,weather\n0,1,rain\n1,2,wind\n900,3,rain");
    WARNED_ONCE("", FLOW "[Q]", "time,Q,flag\n0,1,A\n1,2,e\n2,3,A\n3,4,e\n900,5,A");
}

TEST(the_rows_of_a_long_table_say_what_they_are_and_in_which_unit)
{
    assert_rise(FLOW "[parameter_code=00060]",
                "time,parameter_code,value\n0,00065,1\n0,00060,100\n900,00065,2\n900,00060,200",
                CFS);
    assert_rise(FLOW "[variable=Q]",
                "time,variable,value,unit\n0,H,1,cm\n0,Q,100,l/s\n900,Q,200,l/s", 1e-3);
    assert_rise(
        FLOW "[flow]",
        "time,time unit,stage,stage_unit,flow,flow_unit\n0,min,1,ft,100,cfs\n15,min,2,ft,200,cfs",
        CFS);
    REFUSED("the rows are of 'Water level'", FLOW, "time,parameter,value\n0,Water level,1");
    REFUSED("'tmcd' is not a known unit", FLOW "[Q]", "time,Q,unit\n0,1,tmcd\n900,2,tmcd");
    Case *c = SOUND(OBSERVED "[parameter=flow][site=Ford] l/s", LONG);
    assert_int_equal(c->observation_count, 2);
    assert_near(c->observations[1].value, 0.008, 0);
    case_free(c);
    c = SOUND(OBSERVED, "time,discharge,unit\n0,1,cfs");
    assert_near(c->observations[0].value, CFS, 1e-15);
    case_free(c);
}

TEST(what_stands_around_the_rows_is_passed_over)
{
    static const char *const TABLES[] = {
        "2\n0 100\n900 200",
        "time,flow\n2\n0,100\n900,200",
        "2\n2021-06-01 00:00,100\n2021-06-01 00:15,200",
        "time,flow\n0,100\n900,200\nEnd of the record",
        "time,flow\n0,100\n900,200\nTotal,300\n",
        "time,flow\n0,100\n900,200\n,\nLicence,open\nEdition,3\n\"Use, at your risk\"",
        "time flow\n0 100\n900 200\n\nAll data are provisional",
        "time,flow\n0,100\ntime,flow\n900,200",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        assert_rise(FLOW, TABLES[i], 1);
    }
    REFUSED("5 stands alone, and does not count the 2 rows", FLOW, "5\n0 100\n900 200");
    REFUSED("t.csv:4: time: 'l800' is not a number", FLOW, "time,flow\n0,1\n900,2\nl800,3");
    REFUSED("t.csv:4: time: the cell is empty", FLOW, "time,flow\n0,1\n900,2\n,3");
    REFUSED("t.csv:3: time: 'Ice' is not a number", FLOW, "time,flow\n0,1\nIce\n900,2");
    REFUSED("t.csv:3: x: the cell is empty", "gauges = t.csv", "name,x\nFord,1\nMill");
    assert_same(IDENTITY("gauges = t.csv", "name,x\nFord,1\nMean Pool,2\nTotal,3"),
                IDENTITY("gauges = t.csv", "name,x\nFord,1\nMean Pool,2\n```"));
}

TEST(a_header_is_found_below_a_long_preamble)
{
    static const char *const LINES[] = {"# a remark\n", "Read the terms first\n"};
    for (size_t kind = 0; kind < COUNT_OF(LINES); kind++) {
        Text table = {0};
        for (int i = 0; i < 500; i++) {
            text_add(&table, "%s", LINES[kind]);
        }
        text_add(&table, "time,%sflow (cfs)\n0,100\n900,200", kind ? "Upstream " : "");
        assert_rise(FLOW, table.data, CFS);
        text_free(&table);
    }
    Text table = {0};
    text_add(&table, "%*s", 2 * MAX_TITLE_LINES, "");
    memset(table.data, '\n', table.length);
    text_add(&table, "time,flow (cfs)\n0,1");
    REFUSED("no table starts in the first 10000 lines", FLOW, table.data);
    text_free(&table);
}

TEST(a_quoted_cell_may_hold_a_line_break)
{
    assert_rise(FLOW, "time,\"flow\n(cfs)\"\n0,100\n900,200", CFS);
    assert_rise(FLOW "[Q]", "note;time;Q\n\"read\n\"\"by eye\"\"\n\";0;100\n;900;200", 1);
    assert_rise(FLOW "[Q]", "time,Q,note\n0,100,\"\n900,200,\"", 1);
    REFUSED("t.csv:4: value: '2O'", FLOW, "time,Q,note\n0,1,\"a\nb\"\n900,2O,");
    REFUSED("t.csv:2: a quotation starts here", FLOW, "time,Q,note\n0,1,\"a\n900,2,6\"");
}

TEST(thousands_are_read_where_they_have_one_reading)
{
    static const char *const TABLES[] = {
        "time,Q\n0,\"1,250.5\"\n\"2,000\",\"1,000,000\"",
        "time;Q\n0;1.250,5\n2.000;1.000.000",
        "time;Q\n0;1 250,5\n2 000;1 000 000",
        "0\t1'250.5\n2'000\t1'000'000",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        assert_same(IDENTITY(FLOW, TABLES[i]), IDENTITY(FLOW, "time,Q\n0,1250.5\n2000,1e6"));
    }
    REFUSED("'2,000' is ambiguous", FLOW, "time;Q\n0;1,250.5\n0,5;1\n2,000;1");
    WARNED_ONCE("the point in '1.200'", FLOW, "time;Q\n0;870\n900;1.200");
    WARNED_ONCE("", FLOW, "time;Q\n0;1.100\n900;1.200");
    REFUSED("has separators between its digits", FLOW, "time;Q\n0;1,250,5");
}

TEST(rows_that_are_absent_from_a_record_are_a_gap)
{
    static const char RECORD[] = "date,Q\n2021-06-01 08:00,1\n2021-06-01 09:00,2\n"
                                 "2021-06-01 10:00,3\n2021-06-01 17:00,4\n2021-06-01 18:00,5";
    REFUSED("set max_gap to 25200 s", FLOW "\nmax_gap = 2 h", RECORD);
    WARNED_ONCE("t.csv:5: value: the rows are", FLOW, RECORD);
    WARNED_ONCE("", FLOW "\nmax_gap = 7 h", RECORD);
    WARNED_ONCE("", FLOW "\nmax_gap = 1", "time,Q\n0,1\n60,2\n120,9\n600,3\n900,1");
    WARNED_ONCE("", RAIN "\nmax_gap = 1", "hours,rain_mm\n1,1\n2,2\n3,3\n9,4\n10,5");
}

TEST(an_agency_s_own_code_for_a_missing_value_is_noticed)
{
    Case *c = SOUND(OBSERVED, "time,discharge\n0,20\n60,-777\n90,-888\n900,21");
    assert_int_equal(c->observation_count, 2);
    assert_contains(c->warnings, "t.csv:3: discharge: -777 is far from all other values");
    case_free(c);
    REFUSED("the value is missing", FLOW, "time,Q\n0,20\n60,-555.5\n900,21");
    WARNED_ONCE("-1 is far from all other values, but is used", FLOW,
                "time,Q\n0,20\n60,-1\n900,21");
    WARNED_ONCE("", FLOW, "time,Q\n0,20\n30,3\n60,-1\n900,21");
    WARNED_ONCE("", FLOW, "time,Q\n0,0\n60,-333\n900,0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rows_of_a_long_table_are_chosen_as_a_column_is),
        cmocka_unit_test(series_are_told_apart_by_name_or_by_shape),
        cmocka_unit_test(a_remark_or_a_flag_at_a_step_makes_no_second_series),
        cmocka_unit_test(the_rows_of_a_long_table_say_what_they_are_and_in_which_unit),
        cmocka_unit_test(what_stands_around_the_rows_is_passed_over),
        cmocka_unit_test(a_header_is_found_below_a_long_preamble),
        cmocka_unit_test(a_quoted_cell_may_hold_a_line_break),
        cmocka_unit_test(thousands_are_read_where_they_have_one_reading),
        cmocka_unit_test(rows_that_are_absent_from_a_record_are_a_gap),
        cmocka_unit_test(an_agency_s_own_code_for_a_missing_value_is_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
