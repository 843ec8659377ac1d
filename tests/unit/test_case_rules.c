/* The rules that tie keys to each other. */
#include "case_testing.h"

static const char VALLEY[] = "x,z,width,roughness\n100,2,5,0.03\n300,0,8,0.05\n";

static SchemeKind scheme_of(const char *file)
{
    Case *c = ACCEPTED(file, "x,h\n0,1\n100,1");
    const SchemeKind scheme = c->scheme;
    case_free(c);
    return scheme;
}

TEST(auto_takes_the_papers_scheme_only_for_the_papers_problem)
{
    static const char *const BEYOND[] = {
        "h_right = 0",     "eta_left = -1",  "initial = t.csv",
        "bed_slope = 0.1", "width = 2",      "friction = linear\nroughness = 1",
        "rain = 1e-5",     "inflow = 1 2 3", "bc_right = wall"};
    for (size_t i = 0; i < COUNT_OF(BEYOND); i++) {
        assert_int_equal(scheme_of(BEYOND[i]), SCHEME_HANCOCK);
    }
    assert_int_equal(scheme_of("scheme = auto\nrain = 0\nbed_slope = 0\neta_left = 3"),
                     SCHEME_MUSCL_HLLC);
}

TEST(the_papers_scheme_is_refused_with_a_feature_that_it_lacks)
{
    REFUSED("this case has rain; choose hancock", "scheme = muscl-hllc\nrain = 1");
    REFUSED("another bc_left", "scheme = muscl-hllc\nbc_left = wall");
    WARNED("dry bed", "scheme = muscl-hllc\nh_right = 0");
    assert_int_equal(scheme_of("scheme = muscl-hllc\ninitial = t.csv"), SCHEME_MUSCL_HLLC);
}

TEST(a_channel_table_sets_the_domain)
{
    Case *c = ACCEPTED("channel = t.csv\nfriction = manning\nL = 200", VALLEY);
    assert_true(c->x_start == 100 && c->length == 200 && c->x_dam == 200);
    assert_near(polyline_value(&c->bed, 200), 1, 1e-15);
    assert_near(polyline_value(&c->width, 200), 6.5, 1e-15);
    assert_near(polyline_value(&c->roughness, 200), 0.04, 1e-15);
    assert_string_equal(c->warnings, "");
    case_free(c);
    REFUSED("L: 300 disagrees with the channel", "channel = t.csv\nL = 300", VALLEY);
    REFUSED("bed_slope: the channel table gives the bed", "channel = t.csv\nbed_slope = 1", VALLEY);
    REFUSED("no length", "channel = t.csv", "x,z\n5,0\n5,1");
    REFUSED("too small to tell apart", "channel = t.csv\nnx = 1e9", "x,z\n1e9,0\n1000000001,0");
}

TEST(keys_serve_for_the_columns_that_a_channel_lacks)
{
    static const char FILE_TEXT[] = "channel = t.csv\nwidth = 3\nfriction = darcy\nroughness = 0.1";
    Case *c = ACCEPTED(FILE_TEXT, "x,z\n0,0\n1,0");
    assert_true(polyline_value(&c->width, 1) == 3 && polyline_value(&c->roughness, 1) == 0.1);
    case_free(c);
    WARNED("width: has no effect, as the channel table has that column", FILE_TEXT, VALLEY);
}

TEST(a_positive_slope_falls_to_zero_at_the_right)
{
    Case *c = ACCEPTED("bed_slope = 0.02");
    assert_true(polyline_value(&c->bed, 0) == 2 && polyline_value(&c->bed, 100) == 0);
    case_free(c);
}

TEST(a_section_must_hold_water)
{
    REFUSED("width: 0 holds no water", "width = 0");
    REFUSED("side_slope: needs a bottom width", "side_slope = 2");
    REFUSED("in/t.csv:3: width: 0 is out of range", "channel = t.csv", "x,z,width\n0,0,1\n1,0,0");
    Case *triangle = ACCEPTED("width = 0\nside_slope = 2");
    assert_int_equal(triangle->width.count, 1);
    case_free(triangle);
}

TEST(friction_and_roughness_need_each_other)
{
    REFUSED("friction: needs a coefficient", "friction = manning");
    REFUSED("friction: needs a coefficient", "friction = chezy\nchannel = t.csv",
            "x,z,manning\n0,0,0.03\n1,0,0.03");
    REFUSED("roughness: has no effect, as friction is none", "roughness = 0.03");
    REFUSED("Chezy's C of 0", "friction = chezy\nroughness = 0");
    WARNED("roughness: has no effect", "friction = manning\nroughness = 0.03",
           .set = {{"friction", "none"}});
    WARNED("the column roughness has no effect", "channel = t.csv", VALLEY);
}

TEST(a_level_stands_in_place_of_one_sides_depth)
{
    Case *c = ACCEPTED("eta_left = -1");
    assert_true(c->initial_states[LEFT].h == 0 && c->initial_states[LEFT].eta == -1);
    assert_true(c->initial_states[RIGHT].h == 0.5 && isnan(c->initial_states[RIGHT].eta));
    case_free(c);
    REFUSED("in/a.cfg:2: eta_left: line 1 gives h_left", "h_left = 1\neta_left = 2");
    assert_same(IDENTITY("h_left = 1", .set = {{"eta_left", "3"}}), IDENTITY("eta_left = 3"));
}

TEST(an_initial_table_gives_the_state_at_every_cell_centre)
{
    static const char FILE_TEXT[] = "initial = t.csv\nnx = 10";
    Case *c = ACCEPTED(FILE_TEXT, "x,eta,q\n5,1,2\n95,3,4");
    assert_true(c->initial_is_level && c->initial_is_q);
    assert_true(polyline_value(&c->initial_surface, 50) == 2 &&
                polyline_value(&c->initial_flow, 50) == 3);
    case_free(c);
    REFUSED("but the cell centres from 5 to 95", FILE_TEXT, "x,h\n6,1\n100,1");
    REFUSED("in/t.csv:2: h: -1 is out of range", FILE_TEXT, "x,h\n0,-1\n100,1");
    WARNED("the column eta has no effect", FILE_TEXT, "x,h,eta\n0,1,1\n100,1,1");
    WARNED("h_left: has no effect", "initial = t.csv\nh_left = 1", "x,h\n0,1\n100,1");
}

TEST(an_end_takes_just_the_values_of_its_kind)
{
    Case *c = ACCEPTED("bc_left = discharge\nbc_left_discharge = t.csv\nbc_left_depth = 0.5\n"
                       "bc_right = level\nbc_right_level = -2",
                       "time,Q\n0,0\n10,5");
    assert_near(polyline_value(&c->end[LEFT].discharge, 4), 2, 1e-15);
    assert_true(c->end[LEFT].depth.value[0] == 0.5 && c->end[RIGHT].level.value[0] == -2);
    case_free(c);
    REFUSED("bc_right: needs a value; add bc_right_depth", "bc_right = depth");
    REFUSED("bc_left_level: has no effect, as bc_left is transmissive", "bc_left_level = 1");
    REFUSED("'two' is not a number, and there is no table", "bc_left = depth\nbc_left_depth = two");
    c = ACCEPTED("bc_left = wall\nbc_left_depth = 1");
    assert_contains(c->warnings, "bc_left_depth: has no effect, as bc_left is wall");
    assert_int_equal(c->end[LEFT].depth.count, 0);
    case_free(c);
}

TEST(periodic_needs_both_ends)
{
    REFUSED("bc_left: periodic joins both ends; set bc_right", "bc_left = periodic");
    assert_int_equal(scheme_of("bc_left = periodic\nbc_right = periodic"), SCHEME_HANCOCK);
}

TEST(normal_depth_needs_friction_and_a_fall_towards_its_end)
{
    static const char ROUGH_SLOPE[] = "friction = manning\nroughness = 0.03\nbed_slope = 0.001";
    Case *c = ACCEPTED(ROUGH_SLOPE, .set = {{"bc_right", "normal"}});
    assert_int_equal(c->end[RIGHT].kind, BOUNDARY_NORMAL);
    case_free(c);
    REFUSED("falls towards that end", ROUGH_SLOPE, .set = {{"bc_left", "normal"}});
    REFUSED("needs friction", "bed_slope = 0.001\nbc_right = normal");
}

TEST(a_hydrograph_that_stops_while_flowing_is_mentioned)
{
    WARNED("ends at 3 s, before t_final, so its last value, 2, is held", "rain = t.csv",
           "time,value\n0,0\n3,2");
    Case *c = ACCEPTED("rain = t.csv mm/h\nstart = steady", "time,value\n0,2\n3,0");
    assert_string_equal(c->warnings, "");
    case_free(c);
}

TEST(positions_lie_in_the_domain_with_its_ends)
{
    Case *c = ACCEPTED("gauges = 0, 25;50 100\nx_dam = 100\ninflow = 0 100 2\ninflow = 7 7 -1");
    assert_true(c->gauge_count == 4 && c->gauges[1] == 25 && c->gauges[3] == 100);
    assert_true(c->inflow_count == 2 && c->inflows[1].to == 7 &&
                c->inflows[1].discharge.value[0] == -1);
    case_free(c);
    REFUSED("gauges: 100.1 is outside the domain; give a position from 0 to 100", "gauges = 100.1");
    REFUSED("x_dam: -1 is outside", "x_dam = -1");
    REFUSED("in/a.cfg:1: inflow: 101 is outside", "inflow = 0 101 1\ninflow = 1 2 3");
    REFUSED("runs backwards", "inflow = 60 40 1");
    REFUSED("write X0 X1 VALUE", "inflow = 40 60");
}

TEST(a_gauge_on_the_last_row_survives_the_rounding_of_the_length)
{
    Case *c = ACCEPTED("channel = t.csv\ngauges = 0.9", "x,z\n0.2,0\n0.9,0");
    assert_true(c->x_start + c->length < 0.9);
    assert_true(c->gauges[0] == c->x_start + c->length);
    case_free(c);
}

TEST(gauges_are_sampled_with_the_records_or_500_times)
{
    Case *with_records = ACCEPTED("gauges = 1\noutput_interval = 2\noutput_every = 10");
    Case *alone = ACCEPTED("gauges = 1\nt_final = 50");
    assert_true(with_records->gauge_interval == 2 && alone->gauge_interval == 0.1);
    case_free(with_records);
    case_free(alone);
    WARNED("gauge_interval: has no effect", "gauge_interval = 1");
}

TEST(only_netcdf4_deflates)
{
    REFUSED("deflate: pnetcdf cannot compress", "format = pnetcdf\ndeflate = 1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(auto_takes_the_papers_scheme_only_for_the_papers_problem),
        cmocka_unit_test(the_papers_scheme_is_refused_with_a_feature_that_it_lacks),
        cmocka_unit_test(a_channel_table_sets_the_domain),
        cmocka_unit_test(keys_serve_for_the_columns_that_a_channel_lacks),
        cmocka_unit_test(a_positive_slope_falls_to_zero_at_the_right),
        cmocka_unit_test(a_section_must_hold_water),
        cmocka_unit_test(friction_and_roughness_need_each_other),
        cmocka_unit_test(a_level_stands_in_place_of_one_sides_depth),
        cmocka_unit_test(an_initial_table_gives_the_state_at_every_cell_centre),
        cmocka_unit_test(an_end_takes_just_the_values_of_its_kind),
        cmocka_unit_test(periodic_needs_both_ends),
        cmocka_unit_test(normal_depth_needs_friction_and_a_fall_towards_its_end),
        cmocka_unit_test(a_hydrograph_that_stops_while_flowing_is_mentioned),
        cmocka_unit_test(positions_lie_in_the_domain_with_its_ends),
        cmocka_unit_test(a_gauge_on_the_last_row_survives_the_rounding_of_the_length),
        cmocka_unit_test(gauges_are_sampled_with_the_records_or_500_times),
        cmocka_unit_test(only_netcdf4_deflates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
