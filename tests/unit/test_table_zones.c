/* Which date of a row is its time, and in which zone. */
#include "input/region.h"
#include "series_testing.h"

#define ZONED FLOW "\nstart_time = 2021-06-01 00:00Z"

static void assert_zone(const char *file, const char *heading, const char *cell, const char *zone)
{
    Text table = {0};
    text_add(&table, "%s,Q\n2021-06-01 00:00%s,1\n2021-06-02 00:00%s,2", heading, cell, cell);
    assert_string_equal(start_of(file, table.data).text + strlen("2021-06-01T00:00:00"), zone);
    text_free(&table);
}

static void need_database(void)
{
    Region region;
    char *bytes = region_load(local_files(), span_of("Europe/Paris"), &region);
    const bool is_installed = bytes && !getenv("TZDIR");
    free(bytes);
    if (!is_installed) {
        skip();
    }
}

TEST(a_zone_is_taken_from_a_heading_a_column_or_the_user)
{
    assert_zone(FLOW, "Date (TU)", "", "Z");
    assert_zone(FLOW, "Date (UTC +1)", "", "+01:00");
    assert_zone(FLOW, "Date (GMT - 3)", "", "-03:00");
    assert_zone(FLOW, "Date (local time)", "", "");
    assert_zone(FLOW, "date,tz_cd", ",GST", "+10:00");
    assert_zone(FLOW, "date,tz_cd", ",ZP-11", "-11:00");
    assert_zone(FLOW, "date,tz_cd", ",ZP4", "+04:00");
    assert_zone(FLOW, "date,offset", ",-03:00", "-03:00");
    assert_zone(FLOW, "date,flag", ",EST", "");
    assert_zone(FLOW " cfs +05:30", "Date (IST)", "", "+05:30");
    assert_zone(FLOW "[Q] UTC+4", "date,tz", ",GST", "+04:00");
}

TEST(a_zone_that_is_not_understood_is_never_dropped)
{
    static const char TABLE[] = "Date (IST),Q\n2021-06-01 00:00,1\n2021-06-02 00:00,2";
    WARNED_ONCE("the time zone 'IST' is not known", FLOW, TABLE);
    REFUSED("'IST' is not known; give the zone after the path", ZONED, TABLE);
    REFUSED("'Irish Time' is not known", ZONED, "Date (Irish Time),Q\n2021-06-01,1");
    REFUSED("'CET/CEST' is not known", ZONED, "Date CET/CEST,Q\n2021-06-01,1");
    REFUSED("'GST' is not known", FLOW, "date,tz,Q\n2021-06-01,GST,1\n2021-06-02,GST,2");
    REFUSED("keep one of the two zones", FLOW " +02:00", "date,Q\n2021-06-01 00:00Z,1");
    REFUSED("not in this computer's database", FLOW " Europe/Nowhere", TABLE);
    REFUSED("the table has no dates", FLOW " UTC", "time,Q\n0,1");
    WARNED_ONCE("t.csv:1: this line mentions a time zone", ZONED,
                "# Time zone: UTC+10\ndate,Q\n2021-06-01,1\n2021-06-02,2");
}

TEST(a_change_of_the_clock_is_noticed_in_dates_without_a_zone)
{
    WARNED_ONCE("2022-10-30T02:00:00 comes twice", FLOW,
                "date,Q\n2022-10-30 01:00,1\n2022-10-30 02:00,2\n2022-10-30 02:00,3");
    WARNED_ONCE(
        "2022-03-27T03:00:00 comes an hour late", FLOW,
        "date,Q\n2022-03-27 00:00,1\n2022-03-27 01:00,1\n2022-03-27 03:00,2\n2022-03-27 04:00,3");
    WARNED_ONCE("", FLOW, "date,Q\n2022-10-30 11:00,1\n2022-10-30 12:00,2\n2022-10-30 12:00,3");
}

TEST(a_region_follows_its_summer_time)
{
    need_database();
    assert_zone(FLOW, "date,tz_cd", ",America/Denver", "-06:00");
    assert_zone(FLOW, "Date (America/New_York)", "", "-04:00");
    assert_rise(FLOW " Europe/Paris", "date,Q\n2022-03-27 01:50,100\n2022-03-27 03:05,200", 1);
    Case *c =
        SOUND(FLOW " Europe/Paris", "date,Q\n2022-10-30 02:00,1\n2022-10-30 02:30,2\n"
                                    "2022-10-30 02:00,3\n2022-10-30 02:30,4\n2022-10-30 03:00,5");
    for (size_t row = 0; row < 5; row++) {
        assert_near(c->end[LEFT].discharge.at[row], 1800 * (double)row, 0);
    }
    case_free(c);
    REFUSED("is no time in the zone", FLOW " Europe/Paris", "date,Q\n2022-03-27 02:30,1");
}

TEST(a_rule_gives_the_zone_after_the_last_change_of_a_file)
{
    /* Summer time runs from 02:00 on October's first Sunday to 03:00 on March's last. */
    enum { HEADER = 44, KINDS_AT = 39, KIND = 6 };
    char block[HEADER + KIND] = "TZif2";
    block[KINDS_AT] = 1;
    Text file = {0};
    text_add_bytes(&file, block, sizeof block);
    text_add_bytes(&file, block, sizeof block);
    text_add(&file, "\n<+0930>-9:30XDT,M10.1.0,M3.5.0/3\n");
    Region region;
    for (size_t length = 0; length < 2 * sizeof block; length++) {
        assert_false(region_scan((Span){file.data, file.data + length}, &region));
    }
    assert_true(region_scan((Span){file.data, file.data + file.length}, &region));
    double zones[2];
    region_zones(&region, date_of_day(2050, 1, 1), zones);
    assert_near(zones[0], 10.5 * 3600, 0);
    region_zones(&region, date_of_day(2050, 3, 27) + 2.5 * 3600, zones);
    assert_near(zones[0], 10.5 * 3600, 0);
    assert_near(zones[1], 9.5 * 3600, 0);
    region_zones(&region, date_of_day(2050, 10, 2) + 2.5 * 3600, zones);
    assert_true(isnan(zones[0]));
    assert_false(region_is_name(span_of("Etc/../../x")));
    text_free(&file);
}

TEST(of_several_dates_the_one_that_runs_is_the_time)
{
    assert_rise(
        FLOW, "opened,read_at,Q\n1990-01-01,2021-06-01 00:00,100\n1990-01-01,2021-06-01 00:15,200",
        1);
    assert_rise(FLOW,
                "day,hour,edited,Q\n2021-06-01,00:00,2022-01-01 09:00,100\n"
                "2021-06-01,00:15,2022-01-01 09:01,200",
                1);
}

TEST(the_time_of_day_comes_from_the_right_columns)
{
    assert_rise(FLOW, "date,clock,AM/PM,Q\n2021-06-01,12:50,PM,100\n2021-06-01,1:05,PM,200", 1);
    assert_rise(FLOW, "date,Q,Duration\n2021-06-01 00:00,100,1:00\n2021-06-01 00:15,200,1:00", 1);
    assert_zone(FLOW, "date,Zone", ",A", "");
    assert_same(
        IDENTITY(FLOW, "date,Mean flow,Time of peak\n2021-06-01,1,23:00\n2021-06-02,2,04:00"),
        IDENTITY(FLOW, "date,Mean flow\n2021-06-01,1\n2021-06-02,2"));
    assert_string_equal(start_of(FLOW, "year,month,day,hour,Q,min,max\n2021,6,1,3,20,10,30").text,
                        "2021-06-01T03:00:00");
    assert_string_equal(
        start_of(FLOW, "date,hour,edited,Q\n2021-06-01,3,2022-01-01 09:00,1\n"
                       "2021-06-01,4,2022-01-01 09:01,1\n2021-06-01,5,2022-01-01 09:02,1\n"
                       "2021-06-01,6,2022-01-01 09:03,1")
            .text,
        "2021-06-01T03:00:00");
}

TEST(a_time_that_may_be_misread_is_mentioned)
{
    REFUSED("starts with its year", FLOW, "Date (yy/mm/dd),Q\n21/06/13,1");
    REFUSED("needs its colon", FLOW, "Time (hhmm),Q\n0000,1\n1000,2");
    WARNED_ONCE("0000 is read as seconds", FLOW, "Time,Q\n0000,1\n1000,2");
    WARNED_ONCE("a spreadsheet gives this date", FLOW,
                "date,time,Q\n2021-06-01,1899-12-30 06:00,1");
    WARNED_ONCE("mentions a time zone", ZONED,
                "date,utc_offset,Q\n2021-06-01,-1,1\n2021-06-02,-1,2");
    WARNED_ONCE("'Europe/Nowhere' is not known", FLOW,
                "Date (Europe/Nowhere),Q\n2021-06-01,1\n2021-06-02,2");
    WARNED_ONCE("remove the dates", RIVER "start_time = 2021-06-01\nobserved = t.csv",
                "x,date,Peak level\n5,2021-06-01,1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_zone_is_taken_from_a_heading_a_column_or_the_user),
        cmocka_unit_test(a_zone_that_is_not_understood_is_never_dropped),
        cmocka_unit_test(a_change_of_the_clock_is_noticed_in_dates_without_a_zone),
        cmocka_unit_test(a_region_follows_its_summer_time),
        cmocka_unit_test(a_rule_gives_the_zone_after_the_last_change_of_a_file),
        cmocka_unit_test(of_several_dates_the_one_that_runs_is_the_time),
        cmocka_unit_test(the_time_of_day_comes_from_the_right_columns),
        cmocka_unit_test(a_time_that_may_be_misread_is_mentioned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
