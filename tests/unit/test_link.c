/* The flow through one face, against the steady flows and the jumps that it must keep. */
#include "numerics/channel/link.h"
#include "testing.h"

static const double G = 9.81;
static const double DX = 100;
enum { TRIALS = 2000 };

typedef struct {
    double z, h, q;
} Column;

/* In a wide channel, with Manning's n. */
static LinkFlow flow_between(Column left, Column right, double n)
{
    const LocalGrid grid = {.g = G, .dx = DX, .friction = n > 0 ? FRICTION_MANNING : FRICTION_NONE};
    const Channel channel = channel_of(&grid, FORM_WIDE);
    const double drag = drag_of(FRICTION_MANNING, n, G);
    const CellState cell[] = {cell_state_at(&channel, (Site){left.z, 1, drag}, left.h, left.q),
                              cell_state_at(&channel, (Site){right.z, 1, drag}, right.h, right.q)};
    const Link link = link_of(&channel, &cell[LEFT], &cell[RIGHT]);
    return link_solve(&channel, &cell[LEFT], &cell[RIGHT], &link, NULL);
}

static void assert_steady(LinkFlow flow, double q, double scale, double tolerance)
{
    assert_near(flow.discharge[0], q, tolerance * scale);
    assert_near(flow.push[LEFT][0], 0, tolerance * scale * scale);
    assert_near(flow.push[RIGHT][0], 0, tolerance * scale * scale);
}

static double momentum_flux(Column water)
{
    return water.q * water.q / water.h + 0.5 * G * water.h * water.h;
}

TEST(a_lake_over_a_step_stays_still)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double z[] = {uniform(&seed, 0, 4), uniform(&seed, 0, 8)};
        const Column left = {z[LEFT], 5 - z[LEFT], 0};
        assert_steady(flow_between(left, (Column){z[RIGHT], fmax(5 - z[RIGHT], 0), 0}, 0.03), 0, 1,
                      1e-12);
    }
}

TEST(uniform_flow_by_mannings_law_raises_no_waves)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double h = log_uniform(&seed, 0.05, 10);
        const double slope = log_uniform(&seed, 1e-5, 5e-3);
        const double q = pow(h, 5.0 / 3) * sqrt(slope) / 0.04;
        assert_steady(flow_between((Column){slope * DX, h, q}, (Column){0, h, q}, 0.04), q, 1 + q,
                      1e-10);
    }
}

TEST(slow_flow_onto_a_step_keeps_its_energy)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double h[] = {3, uniform(&seed, 1, 2)};
        const double q = uniform(&seed, 0.1, 2);
        const double step = h[LEFT] - h[RIGHT] +
                            q * q / (2 * G) * (1 / (h[LEFT] * h[LEFT]) - 1 / (h[RIGHT] * h[RIGHT]));
        assert_steady(flow_between((Column){0, h[LEFT], q}, (Column){step, h[RIGHT], q}, 0), q, q,
                      1e-10);
    }
}

TEST(a_jump_between_conjugate_depths_stands)
{
    for (int k = 0; k < 30; k++) {
        const double froude = 1.5 + 0.25 * k;
        const double q = froude * sqrt(G);
        const double conjugate = 0.5 * (sqrt(1 + 8 * froude * froude) - 1); /* Belanger */
        assert_steady(flow_between((Column){0, 1, q}, (Column){0, conjugate, q}, 0), q, q, 1e-10);
    }
}

TEST(still_water_gives_ritters_discharge_to_a_dry_bed_far_below)
{
    const LinkFlow flow = flow_between((Column){50, 2, 0}, (Column){0, 0, 0}, 0);
    assert_near(flow.discharge[0], 8.0 / 27 * 2 * sqrt(G * 2), 1e-12);
}

TEST(a_crest_between_two_cells_passes_critical_flow)
{
    const Site crest = {.z = 2, .shape = 1};
    Narrows narrows = {.throats = &crest, .throat_count = 1};
    const LocalGrid grid = {.g = G, .dx = DX, .narrows = &narrows, .narrows_count = 1};
    const Channel channel = channel_of(&grid, FORM_WIDE);
    const double q = sqrt(G * pow(2.0 / 3, 3)); /* under a head of 1 m */
    double h = 3;
    for (int round = 0; round < 20; round++) {
        h = 3 - q * q / (2 * G * h * h);
    }
    const CellState left = cell_state_at(&channel, (Site){.shape = 1}, h, q);
    const CellState right = cell_state_at(&channel, (Site){.shape = 1}, 1, q);
    const Link link = link_of(&channel, &left, &right);
    Passage room;
    const Passage *passage = find_passage(&grid, 0, 1, &left, &right, &room);
    assert_near(link_solve(&channel, &left, &right, &link, passage).discharge[0], q, 1e-12);
}

TEST(a_flat_bed_conserves_momentum_and_a_mirror_reverses_the_flow)
{
    uint64_t seed = 4;
    for (int trial = 0; trial < TRIALS; trial++) {
        Column water[SIDES];
        for (Side side = LEFT; side < SIDES; side++) {
            const double h = uniform(&seed, 1, 3);
            water[side] = (Column){0, h, uniform(&seed, -0.9, 0.9) * h * sqrt(G * h)};
        }
        const LinkFlow flow = flow_between(water[LEFT], water[RIGHT], 0);
        const double flux = momentum_flux(water[LEFT]) + flow.push[LEFT][0];
        assert_near(momentum_flux(water[RIGHT]) + flow.push[RIGHT][0], flux,
                    1e-3 * momentum_flux(water[LEFT]));
        const LinkFlow mirrored = flow_between((Column){0, water[RIGHT].h, -water[RIGHT].q},
                                               (Column){0, water[LEFT].h, -water[LEFT].q}, 0);
        assert_near(mirrored.discharge[0], -flow.discharge[0], 1e-12);
        assert_near(mirrored.push[LEFT][0], flow.push[RIGHT][0], 1e-12);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lake_over_a_step_stays_still),
        cmocka_unit_test(uniform_flow_by_mannings_law_raises_no_waves),
        cmocka_unit_test(slow_flow_onto_a_step_keeps_its_energy),
        cmocka_unit_test(a_jump_between_conjugate_depths_stands),
        cmocka_unit_test(still_water_gives_ritters_discharge_to_a_dry_bed_far_below),
        cmocka_unit_test(a_crest_between_two_cells_passes_critical_flow),
        cmocka_unit_test(a_flat_bed_conserves_momentum_and_a_mirror_reverses_the_flow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
