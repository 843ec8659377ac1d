/* Units on values and in headers. Factors are those of NIST SP 811. */
#include "case_testing.h"
#include "input/units.h"

static const char CHANNEL[] = "channel = t.csv";

TEST(every_kind_of_unit_has_its_defined_size)
{
    static const struct {
        Unit unit;
        double scale;
        const char *spellings; /* separated by bars */
    } UNITS[] = {
        {UNIT_METRE, 1,
         "m|Metres|m NAVD88|mAOD|m a.s.l.|m above sea level|m NGF-IGN69|m+NAP|m \u00fc. NN"},
        {UNIT_METRE, 0.3048, "ft|feet|ft, NGVD 29|[ft]"},
        {UNIT_METRE, 1609.344, "mi|miles"},
        {UNIT_SECOND, 60, "min|minutes"},
        {UNIT_SECOND, 1e-3, "ms"},
        {UNIT_DISCHARGE, 1,
         "m3/s|m^3/sec|m\u00b3\u00b7s\u207b\u00b9|m3_s|m3ps|cms|cumecs|cubic metres per second"},
        {UNIT_DISCHARGE, 0.028316846592,
         "cfs|CFS|ft3/s|ft^3/s|ft3s|cu ft/s|cubic feet per second|cusecs"},
        {UNIT_DISCHARGE, 1e-3, "l/s|L/s|lps"},
        {UNIT_DISCHARGE, 1e3 / 86400, "ML/d|Ml/day|MLD"},
        {UNIT_DISCHARGE, 1e-6, "mL/s"},
        {UNIT_DISCHARGE, 6.30901964e-5, "gpm|gal/min"},
        {UNIT_DISCHARGE_PER_METRE, 0.09290304, "ft2/s|cfs/ft"},
        {UNIT_RAIN, 1e-3 / 3600, "mm/h|mm/hr|mmh|mm h-1|mm_per_hour"},
        {UNIT_RAIN, 1e-3 / 900, "mm/15min"},
        {UNIT_RAIN, 0.0254 / 86400, "in/day"},
        {UNIT_RAIN, 1e-3, "kg m-2 s-1"},
        {UNIT_RAIN, 1e-7, "l/s/ha"},
        {UNIT_METRE_PER_SECOND, 0.44704, "mph"},
        {UNIT_METRE_PER_SECOND, 1, "ms|m s-1|mps"},
        {UNIT_SQUARE_METRE, 4046.8564224, "acre|acres|ac"},
        {UNIT_SQUARE_METRE, 1e6, "km2|sq km|square kilometres"},
        {UNIT_CUBIC_METRE, 1233.48183754752, "acre-ft|ac-ft|AF|acre feet"},
        {UNIT_CUBIC_METRE, 1e6, "hm3|Mm3|MCM|10^6 m3|million m3|GL"},
        {UNIT_CUBIC_METRE, 1e3, "1000 m3|dam3|ML"},
        {UNIT_SLOPE, 1e-3, "m/km|\u2030"},
        {UNIT_SLOPE, 1.0 / 5280, "ft/mi"},
        {UNIT_METRE, 0, "min|model|made|m3|cfs|dam|"},
        {UNIT_SECOND, 0, "m|ft"},
        {UNIT_DISCHARGE, 0, "in|out|max|mm|m2/s"},
        {UNIT_SLOPE, 0, "mm|min|deg"},
    };
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        for (Span rest = span_of(UNITS[i].spellings); !span_empty(rest);) {
            const Span spelling = span_take_until(&rest, '|');
            const double scale = unit_scale(spelling, UNITS[i].unit);
            if (fabs(scale - UNITS[i].scale) > 1e-14 * UNITS[i].scale) {
                fail_msg("'%s' is %g", span_excerpt(spelling).text, scale);
            }
        }
    }
}

TEST(a_value_with_a_unit_is_the_same_case_as_in_si)
{
    static const char *const PAIRS[][2] = {
        {"h_left = 10 m\nL = 2 km\nt_final = 2h", "h_left = 10\nL = 2000\nt_final = 7200"},
        {"L = 1.1km\nh_left = 10 ft\nu_left = 2 ft/s", "L = 1100\nh_left = 3.048\nu_left = 0.6096"},
        {"L = 1e3m\nt_final = 2d\ng = 32 ft/s2", "L = 1000\nt_final = 172800\ng = 9.7536"},
        {"L = 1,5 km\nt_final = 1 h 30 min", "L = 1500\nt_final = 5400"},
        {"rain = 36 mm/h", "rain = 1e-5"},
        {"bed_slope = 1/1000", "bed_slope = 0.001"},
        {"bed_slope = 1 in 1000", "bed_slope = 0.1 %"},
        {"bed_slope = 1:500", "bed_slope = 2 m/km"},
        {"width = 5\nside_slope = 1V:2H", "width = 5\nside_slope = 2"},
        {"width = 5\nside_slope = 3H:2V", "width = 5\nside_slope = 1.5"},
        {"width = 5\ninflow = 0.01 km 20 m 1000 l/s", "width = 5\ninflow = 10 20 1"},
        {"L = 2000\ngauges = 0.5 km, 1km; 1200 m", "L = 2000\ngauges = 500 1000 1200"},
        {"L = 400\ngauges = 100,200,300", "L = 400\ngauges = 100 200 300"},
        {"L = 400\ngauges = 100,200", "L = 400\ngauges = 100 200"},
        {"gauges = 10.5,20", "gauges = 10.5 20"},
        {"; a comment\nnx: 500\n// another\nL = 50 ; metres", "nx = 500\nL = 50"},
        {"t_final: 1:00:00\nscenario_name = a; b: c", "t_final = 3600\nscenario_name = 'a; b: c'"},
    };
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        assert_same(IDENTITY(PAIRS[i][0]), IDENTITY(PAIRS[i][1]));
    }
}

TEST(the_notes_say_what_was_converted)
{
    Case *c = SOUND("rain = 50 mm/h\nh_left = 3 m\nchannel = t.csv", "x (km),z\n0,1\n2,0");
    assert_near(c->rain.value[0], 1.389e-5, 1e-8);
    assert_contains(c->notes, "in/a.cfg:1: rain: 50 mm/h is 1.3888");
    assert_contains(c->notes, "in/t.csv:1: x: converted from km");
    assert_int_equal(count_lines(c->notes), 2);
    case_free(c);
}

TEST(a_unit_of_the_wrong_kind_is_refused_with_the_right_one)
{
    REFUSED("L: the unit is 'h', but must be a length", "L = 2 h");
    REFUSED("t_final: the unit is 'm', but must be a time", "t_final = 30 m");
    REFUSED("must be a rate of rain", "rain = 50 mm");
    REFUSED("must be a plain number", "cfl = 0.9 s");
    REFUSED("'furlongs', which is not known", "L = 3 furlongs");
    REFUSED("must be a discharge, as in m3/s", "width = 2\ninflow = 1 2 3 m2/s");
    REFUSED("'1:2' is not a clear slope", "width = 2\nside_slope = 1:2");
    REFUSED("write a unit after each", "L = 5000\ngauges = 1 2 3 km");
    REFUSED("'1,000' is ambiguous", "L = 1,000 ft");
    REFUSED("in/t.csv:1: z: the unit is 'cfs', but must be a length", CHANNEL,
            "x,z (cfs)\n0,1\n1,0");
    REFUSED("in/t.csv:2: x: the unit is 'h'", CHANNEL, "x,z\nh,m\n0,1\n1,0");
    REFUSED("the unit is 'mm_day'", "inflow = 1 2 t.csv", "time,flow_mm_day\n0,1");
    REFUSED("is also given as 'ft'", CHANNEL, "x (m),z\nft,m\n0,1\n1,0");
}

TEST(a_header_gives_the_unit_of_its_column)
{
    static const char *const TABLES[][2] = {
        {CHANNEL, "x (km),z [ft]\n0,10\n1.5,0"},
        {CHANNEL, "chainage_km;Bed elevation (ft NAVD88)\n0;10\n1,5;0"},
        {CHANNEL, "x,z\nkm,cm\n0,304.8\n1.5,0"},
        {CHANNEL, "chainage,z_min\n0,3.048\n1500,0"},
        {CHANNEL, "0 3.048\n1500 0"},
        {CHANNEL, "x,z\n0 km,10 ft\n1.5 km,0 ft"},
        {"channel = t.csv ft", "x_m,z\n0,10\n1500,0"},
        {"channel = t.csv[z_new]", "x,z,z_new\n0,1,3.048\n1500,1,0"},
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        case_free(SOUND(TABLES[i][0], TABLES[i][1]));
        assert_same(IDENTITY(TABLES[i][0], TABLES[i][1]),
                    IDENTITY(CHANNEL, "x,z\n0,3.048\n1500,0"));
    }
}

static bool starts_with_total(const char *file, const char *table)
{
    Case *c = SOUND(file, table);
    const bool total = c->initial_is_total;
    assert_true(c->initial_is_q);
    assert_near(c->initial_flow.value[0], 20, 0);
    case_free(c);
    return total;
}

TEST(with_a_width_an_initial_discharge_is_a_total_and_q_is_per_metre)
{
    static const char NARROW[] = "width = 10\ninitial = t.csv";
    assert_true(starts_with_total(NARROW, "x,h,Q\n0,1,20\n100,1,20"));
    assert_true(starts_with_total(NARROW, "x,h,discharge\n0,1,20\n100,1,20"));
    assert_true(starts_with_total(NARROW, "x,h,Flow\n0,1,20\n100,1,20"));
    assert_true(starts_with_total(NARROW, "x,h,q (m3/s)\n0,1,20\n100,1,20"));
    assert_false(starts_with_total(NARROW, "x,h,q\n0,1,20\n100,1,20"));
    assert_false(starts_with_total(NARROW, "x,h,Q (m2/s)\n0,1,20\n100,1,20"));
    assert_false(starts_with_total("initial = t.csv", "x,h,Q\n0,1,20\n100,1,20"));
    assert_string_not_equal(IDENTITY(NARROW, "x,h,q\n0,1,2\n100,1,2").text,
                            IDENTITY(NARROW, "x,h,Q\n0,1,2\n100,1,2").text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_unit_has_its_defined_size),
        cmocka_unit_test(a_value_with_a_unit_is_the_same_case_as_in_si),
        cmocka_unit_test(the_notes_say_what_was_converted),
        cmocka_unit_test(a_unit_of_the_wrong_kind_is_refused_with_the_right_one),
        cmocka_unit_test(a_header_gives_the_unit_of_its_column),
        cmocka_unit_test(with_a_width_an_initial_discharge_is_a_total_and_q_is_per_metre),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
