/* Nothing that a table says about a column which is used is dropped. */
#include "case/keys.h"
#include "input/table/table.h"
#include "series_testing.h"

#define RATING RIVER "bc_right = rating\nbc_right_rating = t.csv"
#define POOL RIVER "bc_left = reservoir\nreservoir_level = 5\nreservoir = t.csv"
#define USGS(heading) "#\ndatetime\t" heading "\n20d\t14n\n"
#define LOGARITHMIC "# //RATING EXPANSION=\"logarithmic\"\n"

static void assert_volume(const char *heading, double scale)
{
    Text table = {0};
    text_add(&table, "level_m,%s\n0,0\n9,2", heading);
    Case *c = SOUND(POOL, table.data);
    assert_near(c->pool.curve.value[1], 2 * scale, 0);
    case_free(c);
    text_free(&table);
}

TEST(a_multiple_in_a_heading_is_followed_or_refused)
{
    assert_volume("storage_bcm", 1e9);
    assert_volume("storage_billion_m3", 1e9);
    assert_volume("Storage (10^9 m3)", 1e9);
    assert_volume("Storage (M m3)", 1e6);
    assert_volume("storage_total", 1);
    static const char *const TABLES[] = {
        "level,StorageTMC\n0,0\n9,2",          "level,Storage (k m3)\n0,0\n9,2",
        "level,storage_tmc\n0,0\n9,2",         "level,storage_mm3\n0,0\n9,2",
        "level,storage_Gm3_live\n0,0\n9,2",    "level,storage in millions\n0,0\n9,2",
        "level,storage_lakh_m3\n0,0\n9,2",     "level,Storage (100 m3)\n0,0\n9,2",
        "level,Storage (m3 x 1000)\n0,0\n9,2", "level,storage_x1000\n0,0\n9,2",
        "level_m,storage_ham\n0,0\n9,2",       "level,Storage in thousands (m3)\n0,0\n9,2",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        REFUSED("known", POOL, TABLES[i]);
        WARNED_ONCE("", POOL " hm3", TABLES[i]);
    }
}

TEST(a_suffix_that_may_be_a_unit_is_mentioned_and_a_name_is_not)
{
    WARNED_ONCE("'imgal' in 'flow_imgal' is not a known unit", FLOW, "time,flow_imgal\n0,1\n900,2");
    REFUSED("'lpx' in 'Q lpx' looks like a unit", FLOW, "time,Q lpx\n0,1\n900,2");
    REFUSED("'kcmh' is not a known unit", FLOW, "date,Q\n,kcmh\n2021-06-01,1");
    WARNED_ONCE("this line mentions 'cfs'", FLOW, "# Units: cfs\ntime,flow\n0,1\n900,2");
    REFUSED("'l_s_km2' is not a known unit", FLOW, "time,Q_l_s_km2\n0,1\n900,2");
    assert_rise(FLOW, "time,Flow (m3/s) at Hundred Foot\n0,100\n900,200", 1);
    assert_rise(FLOW, "time,Q_Avon\n0,100\n900,200", 1);
    assert_rise(FLOW, "time,flow_pmf\n0,100\n900,200", 1);
    assert_rise(FLOW, "time,Q 100 (m3/s)\n0,100\n900,200", 1);
}

TEST(an_unknown_usgs_parameter_needs_its_unit)
{
    static const char TABLE[] = USGS("4_70232") "2021-06-01 00:00\t100\n2021-06-01 00:15\t200";
    REFUSED("the USGS parameter 70232 is not known", FLOW, TABLE);
    assert_rise(FLOW " cfs", TABLE, CFS);
    REFUSED("parameter 00010", FLOW "[00010]", USGS("30208_00010_00003") "2021-06-01\t1");
    assert_rise(FLOW, "time,39001\n0,100\n900,200", 1);
}

TEST(a_dry_bed_has_no_flow_and_no_known_level)
{
    assert_same(IDENTITY(FLOW, "time,Q\n0,4\n60,Dry\n90,ZFl\n900,2"),
                IDENTITY(FLOW, "time,Q\n0,4\n60,0\n90,0\n900,2"));
    REFUSED("the value is missing", STAGE, "time,stage\n0,4\n60,Dry\n900,2");
}

static double flow_at_hour(const char *table, double hour)
{
    Case *c = SOUND(FLOW, table);
    assert_string_equal(date_word(c->start_date, 0).text, "2021-06-01T00:00:00");
    const double flow = polyline_value(&c->end[LEFT].discharge, 3600 * hour);
    case_free(c);
    return flow;
}

TEST(the_mean_of_a_day_stands_at_its_noon)
{
    static const char *const TABLES[] = {
        USGS("4_30208_00003") "2021-06-01\t10\n2021-06-02\t30",
        "date,Mean daily flow\n2021-06-02,30\n2021-06-01,10",
        "date,statistic_id,Q\n2021-06-01,00003,10\n2021-06-02,00003,30",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        assert_near(flow_at_hour(TABLES[i], 12), 10, 0);
        assert_near(flow_at_hour(TABLES[i], 24), 20, 0);
    }
    assert_near(flow_at_hour("date,Q\n2021-06-01,10\n2021-06-02,30", 12), 20, 0);
    assert_string_equal(start_of(FLOW, USGS("4_00060_30800") "2021-06-01\t1\n2021-06-02\t3").text,
                        "2021-06-01T08:00:00");
    WARNED_ONCE("the statistic 00001", FLOW, USGS("4_00060_00001") "2021-06-01\t1\n2021-06-02\t3");
}

TEST(a_logarithmic_rating_follows_its_power_laws)
{
    /* Q = 10 (G - 1)^2 up to G = 3, and 40 (G - 2)^3 above. */
    Case *c =
        SOUND(RATING, LOGARITHMIC "# //RATING BREAKPOINT1=3\n# //RATING OFFSET1=1 OFFSET2=2.0E+00\n"
                                  "INDEP\tDEP\n16N\t16N\n1\t0\n1.5\t2.5\n3\t40\n12\t40000");
    const Polyline *rating = &c->end[RIGHT].rating;
    const Polyline inverse = {rating->count, rating->value, rating->at};
    for (int i = 15; i < 120; i++) {
        const double feet = 0.1 * i;
        const double flow = feet < 3 ? 10 * pow(feet - 1, 2) : 40 * pow(feet - 2, 3);
        assert_near(polyline_value(&inverse, CFS * flow), 0.3048 * feet, 1.1e-3);
    }
    case_free(c);
    assert_same(IDENTITY(RATING, LOGARITHMIC "INDEP\tSHIFT\tDEP\n2\t0\t1\n9\t0\t900"),
                IDENTITY(RATING " ft cfs", "2 1\n9 900"));
    assert_same(IDENTITY(RATING, "# //RATING_INDEP ROUNDING=\"?\" PARAMETER=\"Gage height (m)\"\n"
                                 "INDEP\tDEP\n2\t1\n9\t900"),
                IDENTITY(RATING " cfs", "2 1\n9 900"));
    REFUSED("the expansion 'cubic'", RATING, "# //RATING EXPANSION=cubic\nINDEP\tDEP\n2\t1\n9\t9");
    REFUSED("each OFFSET below", RATING,
            LOGARITHMIC "# //RATING OFFSET1=5\nINDEP\tDEP\n2\t1\n9\t9");
}

TEST(rounding_may_repeat_a_rating_s_level_or_a_pool_s_volume)
{
    Case *c = SOUND(RATING, "level,Q\n0,0\n2,4\n2,5\n3,9");
    assert_near(polyline_value(&c->end[RIGHT].rating, 2.0005), 4.5, 1e-9);
    assert_int_equal(c->origin->table_sum[KEY_BC_RIGHT_RATING],
                     line_checksum(&(Polyline){4, (double[]){0, 2, 2, 3}, (double[]){0, 4, 5, 9}}));
    case_free(c);
    REFUSED("in/t.csv ends with several discharges at the level 2", RATING,
            "level,Q\n0,0\n2,4\n2,5");
    c = SOUND(POOL, "level,volume\n0,0\n1,1\n2,1\n9,71");
    assert_near(polyline_value(&c->pool.curve, 5), 31, 1e-12);
    assert_int_equal(c->pool.curve.count, 3);
    case_free(c);
    REFUSED("the volume does not rise", POOL, "level,volume\n0,0\n3,5\n6,5\n9,6");
}

TEST(a_mascaret_law_says_its_unit_and_the_order_of_a_rating)
{
    assert_rise(FLOW, "# a flood\nM\n# Temps Debit\n0 100\n15 200", 1);
    const TableForm form = {"level, discharge",
                            1,
                            {{"level", "", UNIT_METRE, RANGE_ANY, .topic = TOPIC_LEVEL},
                             {"q", "", UNIT_DISCHARGE, RANGE_ANY, .topic = TOPIC_DISCHARGE}},
                            .may_be_bare = true};
    Faults faults = {0};
    Table table;
    assert_false(table_read(span_of("# aval\n0 0\n9 1"), "aval.LOI", &form, &table, &faults));
    assert_contains(text_string(&faults.errors.lines), "# Debit Cote or # Cote Debit");
    assert_true(table_read(span_of("# Debit Cote\n0 0\n9 1"), "aval.loi", &form, &table, &faults));
    assert_near(table.values[0][1], 1, 0);
    table_free(&table);
    faults_free(&faults);
}

TEST(no_part_of_a_unit_is_read_for_the_whole)
{
    assert_volume("Volume in Million Cubic Metres", 1e6);
    assert_volume("Storage (thousands of m3)", 1e3);
    assert_volume("Storage (ha-m)", 1e4);
    assert_rise(FLOW, "time,Q_litre_s\n0,100\n900,200", 1e-3);
    REFUSED("the unit is 'megalitres', but", FLOW, "time,Flow megalitres\n0,1\n900,2");
    WARNED_ONCE("'ML' in 'Flow_ML'", FLOW, "time,Flow_ML\n0,1\n900,2");
    REFUSED("'ft.in' is not a known unit", STAGE, "time,Stage (ft.in)\n0,1\n900,2");
    REFUSED("'m.cu.m' is not a known unit", POOL, "level,Capacity (m.cu.m)\n0,0\n9,2");
    REFUSED("'Mm2' is not a known unit", POOL, "level,Area (Mm2)\n0,1\n9,2");
    REFUSED("as FILE 1000 m3", POOL, "level,Storage (x1000)\nm,m3\n0,0\n9,2");
    assert_rise(FLOW, "time,Log Pond flow\n0,100\n900,200", 1);
    REFUSED("'log_Q' reads as a logarithm", FLOW, "time,log_Q\n0,1\n900,2");
}

TEST(a_unit_that_the_rest_of_the_file_suggests_is_mentioned)
{
    WARNED_ONCE("t.csv:5: value: this line mentions 'cfs'", FLOW,
                "time,Q\n0,1\n900,2\n\n# Flows in cfs\n");
    WARNED_ONCE("this line mentions 'minutes'", FLOW, "Test, time in minutes\ntime,Q\n0,1\n900,2");
    WARNED_ONCE("another column is in feet", POOL, "Level (ft),Storage\n0,0\n30,2000");
    WARNED_ONCE("has a multiple", POOL, ",Million\nLevel (m),Storage (m3)\n0,0\n9,2000");
    WARNED_ONCE("", POOL, "In million m3\nLevel (m),Storage (hm3)\n0,0\n9,2");
    REFUSED("as FILE cfs", FLOW, "agency_cd,time,discharge_va\nUSGS,0,1\nUSGS,900,2");
    WARNED_ONCE("as FILE cfs", FLOW "[Q]", "agency_cd,time,Q\nUSGS,0,1\nUSGS,900,2");
}

TEST(a_column_is_not_taken_for_another)
{
    WARNED_ONCE("'Total (m3/s)' could be meant too", FLOW,
                "time,Base flow,Total (m3/s)\n0,1,2\n900,1,3");
    assert_rise(FLOW "[2]", "time,Base flow,Total (m3/s)\n0,100,2\n900,200,3", 1);
    WARNED_ONCE("'hrs_run' could be meant too", FLOW, ",hrs_run,Mill flow\n0,0,1\n1,1,0");
    WARNED_ONCE("'Date read' could be meant too", FLOW,
                "Date sent,Date read,Q\n2021-07-01,2021-06-01,1\n2021-07-02,2021-06-02,2");
    REFUSED("choose one of", STAGE, "time,Tailwater,Battery level\n0,1,12\n900,2,12");
    REFUSED("no header names the column 'volume'", POOL, "level,Incremental volume\n0,0\n9,2");
    REFUSED("as FILE[2]", FLOW, "time,Q,Q\n0,1,2\n900,1,3");
    assert_rise(FLOW, "Date,T,Q\n2021-06-01 00:00,11,100\n2021-06-01 00:15,12,200", 1);
    assert_rise(FLOW,
                "Date,Stage,Date.1,Q\n2021-05-01 00:00,1,2021-06-01 00:00,100\n"
                "2021-05-01 03:00,1,2021-06-01 00:15,200",
                1);
    Case *c = SOUND(RIVER "observed = 5 t.csv", "time,H (m AOD),Q\n0,1,2");
    assert_int_equal(c->observations[0].quantity, OBSERVED_ETA);
    case_free(c);
    WARNED_ONCE("", RATING, "INDEP\tDEP\tSTOR\n0\t0\t*\n9\t900\t*");
}

TEST(rain_falls_when_and_as_its_headings_say)
{
    assert_same(IDENTITY(RAIN, "Start time (h),Rain (mm)\n0,4\n1,2"),
                IDENTITY(RAIN, "Time from start (h),Rain (mm)\n1,4\n2,2"));
    WARNED_ONCE("never fall", RAIN, "hours,Rain since 9am (mm)\n1,1\n2,3\n3,7");
    WARNED_ONCE("never fall", RAIN, "hours,Rain (mm)\n1,1\n2,3\n3,7\n4,8\n5,9\n6,11");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_multiple_in_a_heading_is_followed_or_refused),
        cmocka_unit_test(a_suffix_that_may_be_a_unit_is_mentioned_and_a_name_is_not),
        cmocka_unit_test(an_unknown_usgs_parameter_needs_its_unit),
        cmocka_unit_test(a_dry_bed_has_no_flow_and_no_known_level),
        cmocka_unit_test(the_mean_of_a_day_stands_at_its_noon),
        cmocka_unit_test(a_logarithmic_rating_follows_its_power_laws),
        cmocka_unit_test(rounding_may_repeat_a_rating_s_level_or_a_pool_s_volume),
        cmocka_unit_test(a_mascaret_law_says_its_unit_and_the_order_of_a_rating),
        cmocka_unit_test(no_part_of_a_unit_is_read_for_the_whole),
        cmocka_unit_test(a_unit_that_the_rest_of_the_file_suggests_is_mentioned),
        cmocka_unit_test(a_column_is_not_taken_for_another),
        cmocka_unit_test(rain_falls_when_and_as_its_headings_say),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
