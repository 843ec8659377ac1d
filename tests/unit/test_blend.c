/* The section between two surveyed ones, against the one whose points lie between theirs. */
#include <stdlib.h>

#include "base/status.h"
#include "numerics/section/ground_profile.h"
#include "numerics/section/section.h"
#include "numerics/section/section_build.h"
#include "testing.h"

static const double G = 9.81;
static const double N = 0.03;

/* A rectangular channel with a V-shaped hole 4 m wide, between flat plains at the level 0. */
typedef struct {
    double width, depth, hole, plain;
} Valley;

enum { POINTS = 11 };

static SectionTable table_of(Valley v, double x, bool marks_banks)
{
    const double half[][2] = {{0, -v.depth - v.hole},     {2, -v.depth},
                              {v.width / 2, -v.depth},    {v.width / 2, 0},
                              {v.width / 2 + v.plain, 0}, {v.width / 2 + v.plain, 9}};
    GroundPoint points[POINTS];
    for (int k = 0; k < POINTS; k++) {
        const int from_middle = abs(k - POINTS / 2);
        points[k] = (GroundPoint){k < POINTS / 2 ? -half[from_middle][0] : half[from_middle][0],
                                  half[from_middle][1], N};
    }
    const CrossSection section = {x, points, POINTS,
                                  .bank = {marks_banks ? 2 : 0, marks_banks ? 8 : POINTS - 1}};
    SectionTable table;
    const SectionSetting setting = {FRICTION_MANNING, CONVEYANCE_DIVIDED, G, .slope = 1e-4};
    assert_int_equal(section_table_build(&section, setting, &table).outcome, SECTION_BUILT);
    return table;
}

static Sections survey_of(Valley left, Valley right, bool marks_banks)
{
    Sections sections = {2, .table = malloc(2 * sizeof(SectionTable))};
    sections.table[LEFT] = table_of(left, 0, marks_banks);
    sections.table[RIGHT] = table_of(right, 1000, marks_banks);
    assert_true(sections_join(&sections));
    return sections;
}

static LocalGrid grid_of(const Sections *sections)
{
    return (LocalGrid){
        .g = G, .form = FORM_SURVEY, .friction = FRICTION_MANNING, .sections = sections};
}

static Valley mixed(Valley a, Valley b, double w)
{
    return (Valley){a.width + w * (b.width - a.width), a.depth + w * (b.depth - a.depth),
                    a.hole + w * (b.hole - a.hole), a.plain + w * (b.plain - a.plain)};
}

static void assert_as_if_mixed(Valley a, Valley b, bool marks_banks, double tolerance)
{
    Sections sections = survey_of(a, b, marks_banks);
    const LocalGrid grid = grid_of(&sections);
    const double levels[] = {-1, -0.02, 0.02, 1.5};
    for (int k = 1; k < 10; k++) {
        const Site site = {0, 0.1 * k, G * N * N};
        const SectionTable exact = table_of(mixed(a, b, site.shape), 0, marks_banks);
        for (size_t i = 0; i < COUNT_OF(levels); i++) {
            const double h = levels[i] - exact.z;
            const SectionRow row = section_table_at(&exact, h);
            assert_near(section_filled(&grid, site, h).area / row.fill[STORED_AREA].area, 1,
                        tolerance);
            assert_near(section_filled(&grid, site, h).width / row.fill[STORED_AREA].width, 1,
                        tolerance);
            const Wetted wet = section_wetted(&grid, site, h);
            assert_near(normal_discharge(&grid, site, N * N, &wet) /
                            row_conveyance(&row, exact.exponent),
                        1, 0.04);
        }
        free((void *)exact.rows);
    }
    sections_free(&sections);
}

TEST(a_pool_and_a_change_of_width_leave_the_plains_where_they_are)
{
    for (int marked = 0; marked < 2; marked++) {
        assert_as_if_mixed((Valley){30, 3, 0, 200}, (Valley){40, 5, 0, 150}, marked, 1e-5);
    }
}

TEST(a_scour_hole_fades_out_and_the_bed_beside_it_keeps_its_level)
{
    for (int marked = 0; marked < 2; marked++) {
        assert_as_if_mixed((Valley){30, 3, 0, 200}, (Valley){30, 3, 3, 200}, marked, 0.03);
        assert_as_if_mixed((Valley){30, 3, 3, 0}, (Valley){30, 3, 0, 0}, marked, 0.03);
    }
}

static Valley random_valley(uint64_t *seed)
{
    return (Valley){uniform(seed, 5, 60), uniform(seed, 0.5, 6), fmax(uniform(seed, -3, 3), 0),
                    fmax(uniform(seed, -100, 400), 0)};
}

TEST(depth_area_and_moment_agree_between_random_sections)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 200; trial++) {
        const Valley left = random_valley(&seed);
        Sections sections = survey_of(left, random_valley(&seed), trial % 2);
        const LocalGrid grid = grid_of(&sections);
        const Site site = {0, trial % 5 ? uniform(&seed, 0, 1) : trial % 2, G * N * N};
        const double step = 0.005;
        double integral = 0;
        double conveyed = 0;
        for (int i = 1; i <= 2000; i++) {
            const double h = i * step;
            const double area = section_filled(&grid, site, h).area;
            assert_near(flow_in(&grid, site, area, 0).h, h, 1e-9);
            integral += step * section_filled(&grid, site, h - step / 2).area;
            const Wetted wet = section_wetted(&grid, site, h);
            assert_near(wet.area[0] / area, 1, 1e-12);
            if (i % 100 == 0) {
                const double above = sections_moment(&sections, site.shape, h, 10, STORED_AREA);
                assert_near((integral + above) / section_moment(&grid, site, 10), 1, 1e-5);
            }
            const double discharge = normal_discharge(&grid, site, 1, &wet);
            assert_true(discharge > conveyed);
            conveyed = discharge;
        }
        assert_near(section_moment(&grid, site, 10) / integral, 1, 1e-5);
        sections_free(&sections);
    }
}

static double critical_at(const LocalGrid *grid, Site site, double h)
{
    const Wetted wet = section_wetted(grid, site, h);
    return critical_discharge(grid, &wet);
}

TEST(a_discharge_turns_subcritical_at_its_critical_depth_and_is_normal_at_its_normal_depth)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < 300; trial++) {
        const Valley left = random_valley(&seed);
        Sections sections = survey_of(left, random_valley(&seed), trial % 2);
        const LocalGrid grid = grid_of(&sections);
        const Site site = {0, trial % 5 ? uniform(&seed, 0, 1) : trial % 2, G * N * N};
        assert_true(critical_depth(&grid, site, 0) == 0);
        for (int k = 0; k < 50; k++) {
            const double discharge = log_uniform(&seed, k % 2 ? 10 : 1e-9, 1e5);
            const double h = critical_depth(&grid, site, discharge);
            assert_true(critical_at(&grid, site, h * (1 - 1e-9)) < discharge);
            assert_true(critical_at(&grid, site, h * (1 + 1e-9)) > discharge);
            const Wetted wet =
                section_wetted(&grid, site, normal_depth(&grid, site, 1e-3, discharge));
            assert_near(normal_discharge(&grid, site, 1e-3, &wet) / discharge, 1, 1e-9);
        }
        sections_free(&sections);
    }
}

/* Such a discharge is critical again just over the banks, where the water has spread. */
TEST(a_discharge_that_is_critical_just_under_the_banks_has_that_depth)
{
    uint64_t seed = 4;
    for (int trial = 0; trial < 300; trial++) {
        const Valley valley = {uniform(&seed, 5, 60), uniform(&seed, 0.5, 6), 0,
                               uniform(&seed, 50, 400)};
        Sections sections = survey_of(valley, random_valley(&seed), trial % 2);
        const LocalGrid grid = grid_of(&sections);
        const double h = valley.depth * (1 - log_uniform(&seed, 1e-4, 0.1));
        const double discharge = valley.width * h * sqrt(G * h);
        assert_near(critical_depth(&grid, (Site){0}, discharge) / h, 1, 1e-9);
        sections_free(&sections);
    }
}

TEST(the_greatest_flow_is_that_of_the_best_depth_within_the_banks_or_over_them)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < 300; trial++) {
        const Valley left = random_valley(&seed);
        Sections sections = survey_of(left, random_valley(&seed), trial % 2);
        const LocalGrid grid = grid_of(&sections);
        const Site site = {.shape = uniform(&seed, 0, 1)};
        const double head = uniform(&seed, 0.1, 10);
        const double least = fmax(uniform(&seed, -head, head), 0);
        double best = 0;
        for (int i = 0; i < 2000; i++) {
            const double h = least + (head - least) * i / 2000;
            best = fmax(best,
                        section_fill(&grid, site, h, MOVING_AREA).area * sqrt(2 * G * (head - h)));
        }
        assert_near(greatest_flow(&grid, site, head, least).discharge / best, 1, 3e-3);
        sections_free(&sections);
    }
}

TEST(a_weir_across_the_section_follows_the_ground_over_the_banks)
{
    const Valley valley = {30, 3, 2, 200};
    Sections sections = survey_of(valley, valley, true);
    const LocalGrid grid = grid_of(&sections);
    GroundProfile profile;
    assert_true(ground_profile(&grid, (Site[]){{.z = -5}, {.z = -5}}, -4.5, &profile));
    const double widths[][2] = {{-4.6, 0},   {-4, 2},     {-2.9, 30},
                                {-0.01, 30}, {0.01, 430}, {20, 430}};
    for (size_t k = 0; k < COUNT_OF(widths); k++) {
        assert_near(polyline_value(&profile.width, widths[k][0]), widths[k][1], 1e-5);
    }
    ground_profile_free(&profile);
    sections_free(&sections);
}

TEST(the_ground_behind_two_levees_joins_a_weir_at_their_crests)
{
    for (int k = 1; k < 7; k++) {
        GroundPoint points[] = {{0, 0, N}, {100, 0, N}};
        GroundBlock levees[] = {{BLOCK_LEVEE, 0, 40, 2}, {BLOCK_LEVEE, 60, 100, 2 + 0.1 * k}};
        const CrossSection section = {0, points, 2, {0, 1}, .blocks = levees, .block_count = 2};
        Sections sections = {2, .table = malloc(2 * sizeof(SectionTable))};
        for (Side side = LEFT; side < SIDES; side++) {
            section_table_build(&section, (SectionSetting){FRICTION_MANNING, .g = G},
                                &sections.table[side]);
        }
        assert_true(sections_join(&sections));
        const LocalGrid grid = grid_of(&sections);
        GroundProfile profile;
        assert_true(ground_profile(&grid, (Site[SIDES]){0}, 1, &profile));
        assert_near(polyline_value(&profile.width, 1.9), 20, 0.1);
        assert_near(polyline_value(&profile.width, 4), 100, 1);
        ground_profile_free(&profile);
        sections_free(&sections);
    }
}

TEST(a_pool_on_a_slope_holds_the_volume_of_a_wedge)
{
    const Valley flume = {8, 20, 0, 0};
    Sections sections = survey_of(flume, flume, false);
    sections.table[LEFT].z = 10;
    sections.table[RIGHT].z = 0;
    assert_near(sections_volume(&sections, 0, 1000, 5), 8 * 500 * 5 / 2.0, 1e-6);
    assert_near(sections_volume(&sections, 0, 1000, 0.07), 8 * 7 * 0.07 / 2, 1e-9);
    assert_near(sections_volume(&sections, -50, 750, 5), 8 * 250 * 2.5 / 2, 1e-6);
    sections_free(&sections);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pool_and_a_change_of_width_leave_the_plains_where_they_are),
        cmocka_unit_test(a_scour_hole_fades_out_and_the_bed_beside_it_keeps_its_level),
        cmocka_unit_test(depth_area_and_moment_agree_between_random_sections),
        cmocka_unit_test(
            a_discharge_turns_subcritical_at_its_critical_depth_and_is_normal_at_its_normal_depth),
        cmocka_unit_test(a_discharge_that_is_critical_just_under_the_banks_has_that_depth),
        cmocka_unit_test(the_greatest_flow_is_that_of_the_best_depth_within_the_banks_or_over_them),
        cmocka_unit_test(a_weir_across_the_section_follows_the_ground_over_the_banks),
        cmocka_unit_test(the_ground_behind_two_levees_joins_a_weir_at_their_crests),
        cmocka_unit_test(a_pool_on_a_slope_holds_the_volume_of_a_wedge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
