/* Input that is valid but probably not meant gets one warning, with the mend; what is meant, none.
 */
#include "case_testing.h"

#define DRY "h_left = 0\nh_right = 0\n"
#define NORMAL DRY "channel = t.csv\nfriction = manning\nroughness = 0.03\nbc_right = normal\n"

TEST(rain_in_millimetres_an_hour)
{
    WARNED_ONCE("write 50 mm/h", DRY "rain = 50");
    WARNED_ONCE("write -2 mm/h", DRY "rain = -2");
    WARNED_ONCE("after the path write mm/h, or mm", DRY "rain = t.csv", "time,rain\n0,12\n9,0");
    WARNED_ONCE("", DRY "rain = 50 mm/h");
    WARNED_ONCE("", DRY "rain = 0.01 m/s");
    WARNED_ONCE("", DRY "rain = 1e-5");
    WARNED_ONCE("", "rain = 0");
}

TEST(the_coefficient_of_another_law)
{
    WARNED_ONCE("friction = strickler", "friction = manning\nroughness = 30");
    WARNED_ONCE("channel: a roughness of 25", "friction = manning\nchannel = t.csv",
                "x,z,n\n0,0,25\n1,0,20");
    WARNED_ONCE("friction = manning", "friction = chezy\nroughness = 0.03");
    WARNED_ONCE("friction = manning", "friction = strickler\nroughness = 0.03");
    WARNED_ONCE("", "friction = strickler\nroughness = 30");
    WARNED_ONCE("", "friction = darcy\nroughness = 0.03");
    REFUSED("did you mean 'roughness'", "n = 0.03");
}

TEST(a_time_that_others_read_otherwise)
{
    Case *c = SOUND("t_final = 12:00\nmax_walltime = 30");
    assert_near(c->t_final, 720, 0);
    assert_near(c->max_walltime, 30, 0);
    case_free(c);
    WARNED_ONCE("write 12 h", "t_final = 12:00");
    WARNED_ONCE("write 30 min", "max_walltime = 30");
    WARNED_ONCE("", "t_final = 12:00:00\nmax_walltime = 30:00");
    WARNED_ONCE("", "max_walltime = 30 s");
    WARNED_ONCE("lasts the default 6 s", "start_time = 2021-06-01");
}

TEST(a_river_that_starts_from_the_default_dam_break)
{
    WARNED_ONCE("set start = steady", "bc_left = discharge\nbc_left_discharge = 3");
    WARNED_ONCE("set start = steady", "inflow = 1 2 3");
    WARNED_ONCE("set h_right = 0", "eta_left = 5");
    WARNED_ONCE("", "inflow = 1 2 3\nstart = steady");
    WARNED_ONCE("", DRY "inflow = 1 2 3");
    WARNED_ONCE("", "h_left = 5");
}

TEST(an_end_that_does_not_suit_its_reach)
{
    static const char FLAT_AT_THE_END[] = "x,z\n0,2\n1900,0.1\n2000,0.099";
    WARNED_ONCE("give the friction slope as bc_right_slope", NORMAL, FLAT_AT_THE_END);
    WARNED_ONCE("", NORMAL "bc_right_slope = 1/1000", FLAT_AT_THE_END);
    WARNED_ONCE("", NORMAL "bc_right_slope = 0.001", "x,z\n0,0\n100,0");
    WARNED_ONCE("", NORMAL, "x,z\n0,2\n2000,0");
    WARNED_ONCE("below the bed at that end",
                DRY "channel = t.csv\nbc_right = level\nbc_right_level = u.csv",
                "x,z\n0,52\n2000,50", "time,stage\n0,1\n9,2");
    WARNED_ONCE("", "bed_slope = 0.01\nbc_left = periodic\nbc_right = periodic");
}

TEST(a_run_that_could_never_end_is_refused)
{
    REFUSED("t_final: 1e+15 s is more time steps", "t_final = 1e15");
    REFUSED("t_final: 1e+11 s is more time steps", "t_final = 1e11\nL = 1\nnx = 1000");
    REFUSED("gauge_interval: 1e-07 s makes 6e+07 samples", "gauges = 100\ngauge_interval = 1e-7");
    REFUSED("output_interval: 1e-12 s makes 6e+12 records", "gauges = 1\noutput_interval = 1e-12");
}

TEST(water_below_the_bed)
{
#define BED DRY "channel = t.csv\n"
    const char *bed = "x,z\n0,52\n100,50\n";
    WARNED_ONCE("bc_right_level: the level, 2 m, is below the bed at that end, 50 m",
                BED "bc_right = level\nbc_right_level = 2", bed);
    WARNED_ONCE("", BED "bc_right = level\nbc_right_level = 50", bed);
    WARNED_ONCE("1 of the 2 values put the water below the bed, by up to 49.5 m, at x = 50",
                BED "observed = 50 u.csv", bed, .second_table = "time,stage\n0,1.5\n1,52\n");
    WARNED_ONCE("below the bed", BED "observed = u.csv", bed, .second_table = "x,eta\n10,51\n");
    WARNED_ONCE("", BED "observed = u.csv", bed, .second_table = "x,eta\n0,51.95\n90,51\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rain_in_millimetres_an_hour),
        cmocka_unit_test(the_coefficient_of_another_law),
        cmocka_unit_test(a_time_that_others_read_otherwise),
        cmocka_unit_test(a_river_that_starts_from_the_default_dam_break),
        cmocka_unit_test(an_end_that_does_not_suit_its_reach),
        cmocka_unit_test(water_below_the_bed),
        cmocka_unit_test(a_run_that_could_never_end_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
