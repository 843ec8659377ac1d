/* The tables of surveyed sections, against the formulas that they stand for. */
#include <stdlib.h>

#include "base/status.h"
#include "numerics/section/section_build.h"
#include "testing.h"

static const double G = 9.81;
static const double SLOPE = 5e-4;
static const double N_CHANNEL = 0.03;
static const double N_PLAIN = 0.08;
static const double K_TOLERANCE = 1.5e-3;

static SectionTable built(CrossSection section, FrictionLaw law, ConveyanceRule rule)
{
    if (section.bank[RIGHT] == 0) {
        section.bank[RIGHT] = section.count - 1;
    }
    SectionTable table;
    assert_int_equal(
        section_table_build(&section, (SectionSetting){law, rule, G, .slope = SLOPE}, &table)
            .outcome,
        SECTION_BUILT);
    return table;
}

static SectionTable manning_table(CrossSection section)
{
    return built(section, FRICTION_MANNING, CONVEYANCE_DIVIDED);
}

static void release(SectionTable table)
{
    free((void *)table.rows);
}

static double manning(double area, double perimeter, double n)
{
    return area * pow(area / perimeter, 2.0 / 3) / n;
}

typedef struct {
    double area, width, moment, perimeter, beta;
} Values;

/* The perimeter is that which would give the conveyance with the stored area. */
static Values values_at(const SectionTable *table, double depth)
{
    const SectionRow row = section_table_at(table, depth);
    const Fill stored = row.fill[STORED_AREA];
    const double beta = stored.area / row.fill[MOVING_AREA].area;
    return (Values){stored.area, stored.width, stored.moment,
                    row.perimeter * pow(beta, 1 + 1 / table->exponent), beta};
}

static double conveyance(const SectionTable *table, double depth)
{
    const Values values = values_at(table, depth);
    return manning(values.area, values.perimeter, table->roughness);
}

/* A channel 20 m wide and 2 m deep, between plains 30 m and 50 m wide with walls at their ends. */
static CrossSection compound(GroundPoint points[6], double channel, double plain)
{
    const GroundPoint shape[] = {{0, 102, plain},    {30, 102, channel}, {30, 100, channel},
                                 {50, 100, channel}, {50, 102, plain},   {100, 102, plain}};
    for (size_t i = 0; i < COUNT_OF(shape); i++) {
        points[i] = shape[i];
    }
    return (CrossSection){.points = points, .count = COUNT_OF(shape), .bank = {1, 4}};
}

TEST(a_trapezoid_and_a_triangle_are_exact_whichever_way_the_offsets_run)
{
    for (int shape = 0; shape < 4; shape++) {
        const double b = shape / 2 ? 0 : 7;
        const double sign = shape % 2 ? -1 : 1;
        GroundPoint points[] = {{0, 55, 0.03},
                                {sign * 7.5, 50, 0.03},
                                {sign * (7.5 + b), 50, 0.03},
                                {sign * (15 + b), 55, 0.03}};
        const SectionTable table = manning_table((CrossSection){.points = points, .count = 4});
        assert_near(table.z, 50, 0);
        for (int i = 1; i <= 50; i++) {
            const double h = 0.1 * i;
            const Values values = values_at(&table, h);
            assert_near(values.area, h * (b + 1.5 * h), 1e-12);
            assert_near(values.width, b + 3 * h, 1e-12);
            assert_near(values.moment, h * h * (b / 2 + h / 2), 1e-12);
            assert_near(values.perimeter, b + 2 * h * sqrt(3.25), 1e-12);
            assert_near(values.beta, 1, 0);
        }
        assert_near(values_at(&table, 105).perimeter, b + 10 * sqrt(3.25) + 200, 1e-9);
        release(table);
    }
}

TEST(a_compound_section_has_the_sum_of_its_parts_and_their_momentum_coefficient)
{
    GroundPoint points[6];
    const SectionTable table = manning_table(compound(points, N_CHANNEL, N_PLAIN));
    assert_near(table.roughness, N_CHANNEL, 0);
    assert_near(table.bank_level[LEFT], 102, 0);
    for (int i = 1; i < 800; i++) {
        const double d = 0.01 * i;
        const double area[] = {30 * d, 20 * (2 + d), 50 * d};
        const double k[] = {manning(area[0], 30 + d, N_PLAIN), manning(area[1], 24, N_CHANNEL),
                            manning(area[2], 50 + d, N_PLAIN)};
        const double sum = k[0] + k[1] + k[2];
        const double beta = (area[0] + area[1] + area[2]) / (sum * sum) *
                            (k[0] * k[0] / area[0] + k[1] * k[1] / area[1] + k[2] * k[2] / area[2]);
        assert_near(conveyance(&table, 2 + d) / sum, 1, K_TOLERANCE);
        assert_near(values_at(&table, 2 + d).beta / beta, 1, 6e-3);
    }
    release(table);
}

TEST(each_law_weighs_the_overbanks_by_its_own_coefficient)
{
    const double area[] = {30, 60, 50}; /* 1 m over the plains */
    const double perimeter[] = {31, 24, 51};
    const struct {
        FrictionLaw law;
        double channel, plain, power, gain; /* gain: of a plain's conveyance over the channel's */
    } laws[] = {{FRICTION_STRICKLER, 40, 10, 2.0 / 3, 0.25},
                {FRICTION_CHEZY, 60, 20, 0.5, 1.0 / 3},
                {FRICTION_DARCY, 0.02, 0.08, 0.5, 0.5}};
    for (size_t i = 0; i < COUNT_OF(laws); i++) {
        GroundPoint points[6];
        const SectionTable table = built(compound(points, laws[i].channel, laws[i].plain),
                                         laws[i].law, CONVEYANCE_DIVIDED);
        double sum = 0;
        for (int part = 0; part < 3; part++) {
            sum += (part == 1 ? 1 : laws[i].gain) * area[part] *
                   pow(area[part] / perimeter[part], laws[i].power);
        }
        const Values values = values_at(&table, 3);
        assert_near(140 * pow(140 / values.perimeter, laws[i].power) / sum, 1, K_TOLERANCE);
        release(table);
    }
}

TEST(debords_formula_holds_on_both_sides_of_its_threshold)
{
    GroundPoint points[6];
    const SectionTable table =
        built(compound(points, N_CHANNEL, N_PLAIN), FRICTION_MANNING, CONVEYANCE_DEBORD);
    for (int i = 5; i < 40; i++) {
        const double d = 0.1 * i;
        const double minor = 20 * (2 + d);
        const double major = 80 * d;
        const double r = (major / (80 + 2 * d)) / (minor / 24);
        const double a0 = 0.9 * pow(N_CHANNEL / N_PLAIN, 1.0 / 6);
        const double a = r >= 0.3 ? a0 : ((1 - a0) * cos(M_PI * r / 0.3) + 1 + a0) / 2;
        const double k =
            a * manning(minor, 24, N_CHANNEL) +
            manning(major, 80 + 2 * d, N_PLAIN) * sqrt(1 + minor / major * (1 - a * a));
        assert_near(conveyance(&table, 2 + d) / k, 1, K_TOLERANCE);
    }
    release(table);
}

TEST(an_undivided_section_holds_its_conveyance_while_the_formula_falls)
{
    GroundPoint points[6];
    CrossSection section = compound(points, N_CHANNEL, N_CHANNEL);
    section.bank[LEFT] = section.bank[RIGHT] = 0;
    const SectionTable table = manning_table(section);
    const double full = manning(40, 24, N_CHANNEL);
    assert_true(manning(50, 104.2, N_CHANNEL) < 0.6 * full);
    assert_near(conveyance(&table, 2.1) / full, 1.015, 0.015);
    assert_near(conveyance(&table, 3) / manning(140, 106, N_CHANNEL), 1, K_TOLERANCE);
    release(table);
}

TEST(the_pools_of_an_overbank_convey_apart_and_those_of_the_channel_together)
{
    GroundPoint points[] = {{0, 3, 0.03},  {3, 0, 0.03},  {6, 3, 0.03},
                            {36, 0, 0.03}, {66, 3, 0.03}, {70, 3, 0.03}};
    const double narrow = 2 * sqrt(2);
    const double wide = 2 * sqrt(101);
    const SectionTable together = manning_table((CrossSection){.points = points, .count = 6});
    const SectionTable apart =
        manning_table((CrossSection){.points = points, .count = 6, .bank = {4, 5}});
    assert_near(conveyance(&together, 1) / manning(11, narrow + wide, 0.03), 1, 1e-9);
    assert_near(conveyance(&apart, 1) / (manning(1, narrow, 0.03) + manning(10, wide, 0.03)), 1,
                1e-9);
    release(together);
    release(apart);
}

TEST(a_finely_surveyed_parabola_needs_few_rows)
{
    enum { COUNT = 2001 };
    GroundPoint points[COUNT];
    for (int i = 0; i < COUNT; i++) {
        const double y = (i - 1000) / 50.0;
        points[i] = (GroundPoint){y, y * y / 40, 0.03};
    }
    const SectionTable table = manning_table((CrossSection){.points = points, .count = COUNT});
    assert_in_range(table.count, 3, COUNT / 20);
    for (int i = 1; i <= 100; i++) {
        const double h = 0.1 * i;
        const double width = 2 * sqrt(40 * h);
        const double s = width / 40;
        const double perimeter = 20 * (s * sqrt(1 + s * s) + asinh(s));
        const Values values = values_at(&table, h);
        assert_near(values.area / (2 * width * h / 3), 1, 3e-4);
        assert_near(values.moment / (4 * width * h * h / 15), 1, 3e-4);
        assert_near(conveyance(&table, h) / manning(2 * width * h / 3, perimeter, 0.03), 1,
                    K_TOLERANCE);
    }
    release(table);
}

TEST(an_overhang_narrows_the_surface_and_is_wetted_perimeter)
{
    GroundPoint points[] = {{4, 3, 0.03}, {0, 0, 0.03}, {10, 0, 0.03}, {10, 3, 0.03}};
    const SectionTable table = manning_table((CrossSection){.points = points, .count = 4});
    const Values values = values_at(&table, 1.5);
    assert_near(values.width, 8, 1e-12);
    assert_near(values.area, 13.5, 1e-12);
    assert_near(values.perimeter, 14, 1e-9);
    release(table);
}

/* A flume 100 m wide, with something on its left 60 m. */
static SectionTable flume_with(GroundBlockKind kind, double level)
{
    GroundPoint points[] = {{0, 0, 0.03}, {100, 0, 0.03}};
    GroundBlock block = {kind, 0, 60, level};
    return manning_table(
        (CrossSection){.points = points, .count = 2, .blocks = &block, .block_count = 1});
}

TEST(an_obstruction_takes_area_and_adds_perimeter)
{
    const SectionTable table = flume_with(BLOCK_OBSTRUCTION, 2);
    assert_near(values_at(&table, 1).area, 40, 1e-12);
    assert_near(conveyance(&table, 1) / manning(40, 42, 0.03), 1, 1e-9);
    assert_near(conveyance(&table, 5) / manning(380, 110, 0.03), 1, K_TOLERANCE);
    release(table);
}

TEST(an_ineffective_area_stores_water_and_conveys_once_it_is_overtopped)
{
    const SectionTable table = flume_with(BLOCK_INEFFECTIVE, 2);
    const SectionTable permanent = flume_with(BLOCK_PERMANENT, 2);
    assert_near(values_at(&table, 1).area, 100, 1e-12);
    assert_near(values_at(&table, 1).beta, 2.5, 1e-9);
    assert_near(conveyance(&table, 1) / manning(40, 41, 0.03), 1, K_TOLERANCE);
    assert_near(section_table_at(&table, 1).fill[ACTIVE_AREA].area, 40, 1e-9);
    assert_near(conveyance(&table, 3.1) / manning(310, 106.2, 0.03), 1, K_TOLERANCE);
    assert_near(conveyance(&permanent, 5) / manning(380, 110, 0.03), 1, K_TOLERANCE);
    assert_near(values_at(&permanent, 5).area, 500, 1e-12);
    release(table);
    release(permanent);
}

/* Vedernikov's condition, from the eigenvalues of the equations. */
static void assert_uniform_flow_is_stable(const SectionTable *table)
{
    for (int i = 0; i < 1000; i++) {
        const double h = 1.9003 + 0.002 * i;
        const SectionRow at = section_table_at(table, h);
        const double width = at.fill[STORED_AREA].width;
        const double kinematic =
            (conveyance(table, h + 1e-6) - conveyance(table, h)) * sqrt(SLOPE) / (1e-6 * width);
        const double v = conveyance(table, h) * sqrt(SLOPE) / at.fill[MOVING_AREA].area;
        const double square =
            v * v + (G * at.fill[ACTIVE_AREA].area - v * v * at.fill[MOVING_AREA].width) / width;
        assert_true((kinematic - v) * (kinematic - v) < square);
    }
}

TEST(uniform_flow_is_stable_over_every_kind_of_crest_and_on_an_undivided_plain)
{
    for (GroundBlockKind kind = BLOCK_INEFFECTIVE; kind <= BLOCK_LEVEE; kind++) {
        const SectionTable table = flume_with(kind, 2);
        assert_uniform_flow_is_stable(&table);
        release(table);
    }
    GroundPoint points[] = {
        {-2000, 2, 0.02}, {0, 2, 0.02}, {0, 0, 0.02}, {20, 0, 0.02}, {20, 9, 0.02}};
    const SectionTable table = manning_table((CrossSection){.points = points, .count = 5});
    assert_uniform_flow_is_stable(&table);
    assert_near(values_at(&table, 3).beta, 1, 0);
    release(table);
}

TEST(the_ground_behind_a_levee_fills_once_it_is_overtopped)
{
    const SectionTable table = flume_with(BLOCK_LEVEE, 2);
    assert_near(values_at(&table, 2).area, 80, 1e-12);
    assert_near(values_at(&table, 2.15).area, 215 - 60, 1e-9);
    assert_near(values_at(&table, 2.3).area, 230, 1e-9);
    assert_near(conveyance(&table, 3.2) / manning(320, 106.4, 0.03), 1, K_TOLERANCE);
    release(table);
}

static void assert_continuous(const SectionRow *row)
{
    const SectionRow end = row_advanced(*row, row[1].h - row->h);
    assert_true(row[1].h > row->h && row[1].fill[STORED_AREA].area > row->fill[STORED_AREA].area);
    assert_true(end.fill[STORED_AREA].width > 0 && row[1].fill[STORED_AREA].width > 0);
    for (AreaKind kind = 0; kind < AREAS; kind++) {
        assert_near(end.fill[kind].area / row[1].fill[kind].area, 1, 1e-11);
        assert_near(end.fill[kind].moment / row[1].fill[kind].moment, 1, 1e-11);
    }
    assert_near(end.perimeter / row[1].perimeter, 1, 1e-9);
}

static void assert_conveyance_rises(const SectionTable *table)
{
    double below = 0;
    for (const SectionRow *row = table->rows; row < table->rows + table->count; row++) {
        const double rise = row + 1 < table->rows + table->count ? row[1].h - row->h : 1e4;
        for (int i = 1; i <= 8; i++) {
            const double k = conveyance(table, row->h + rise * i / 8);
            assert_true(k > below);
            below = k;
        }
    }
}

TEST(random_sections_keep_every_promise_of_a_row)
{
    enum { MOST = 300 };
    uint64_t seed = 12;
    for (int trial = 0; trial < 400; trial++) {
        GroundPoint points[MOST];
        const size_t count = (size_t)log_uniform(&seed, 4, MOST);
        const double relief = log_uniform(&seed, 0.01, 5);
        GroundPoint point = {0, 20, 0.05};
        for (size_t i = 0; i < count; i++) {
            points[i] = point;
            const double kind = uniform(&seed, 0, 1); /* walls, flats and repeated points */
            point.y += kind < 0.2 && i > 0 ? 0 : log_uniform(&seed, 0.1, 50);
            point.z += kind > 0.1 && kind < 0.4 ? 0 : uniform(&seed, -relief, relief);
            point.roughness = kind > 0.95 ? log_uniform(&seed, 0.01, 1) : point.roughness;
        }
        GroundBlock blocks[4];
        for (size_t i = 0; i < COUNT_OF(blocks); i++) {
            const double from = uniform(&seed, 0, point.y);
            blocks[i] = (GroundBlock){(GroundBlockKind)i, from, uniform(&seed, from, point.y),
                                      20 + uniform(&seed, -relief, 3 * relief)};
        }
        const CrossSection section = {.points = points,
                                      .count = count,
                                      .bank = {count / 3, 2 * count / 3},
                                      .blocks = blocks,
                                      .block_count = (size_t)trial % 5};
        const SectionTable table = built(section, FRICTION_MANNING, (ConveyanceRule)(trial % 2));
        assert_in_range(table.count, 2, MAX_SECTION_ROWS);
        assert_near(table.rows[table.count - 1].fill[STORED_AREA].flare, 0, 0);
        for (int i = 0; i + 1 < table.count; i++) {
            assert_continuous(&table.rows[i]);
        }
        assert_conveyance_rises(&table);
        release(table);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trapezoid_and_a_triangle_are_exact_whichever_way_the_offsets_run),
        cmocka_unit_test(
            a_compound_section_has_the_sum_of_its_parts_and_their_momentum_coefficient),
        cmocka_unit_test(each_law_weighs_the_overbanks_by_its_own_coefficient),
        cmocka_unit_test(debords_formula_holds_on_both_sides_of_its_threshold),
        cmocka_unit_test(an_undivided_section_holds_its_conveyance_while_the_formula_falls),
        cmocka_unit_test(the_pools_of_an_overbank_convey_apart_and_those_of_the_channel_together),
        cmocka_unit_test(a_finely_surveyed_parabola_needs_few_rows),
        cmocka_unit_test(an_overhang_narrows_the_surface_and_is_wetted_perimeter),
        cmocka_unit_test(an_obstruction_takes_area_and_adds_perimeter),
        cmocka_unit_test(an_ineffective_area_stores_water_and_conveys_once_it_is_overtopped),
        cmocka_unit_test(uniform_flow_is_stable_over_every_kind_of_crest_and_on_an_undivided_plain),
        cmocka_unit_test(the_ground_behind_a_levee_fills_once_it_is_overtopped),
        cmocka_unit_test(random_sections_keep_every_promise_of_a_row),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
