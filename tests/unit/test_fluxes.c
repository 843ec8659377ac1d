#include "numerics/flat/fluxes.h"
#include "numerics/flat/limiters.h"
#include "numerics/section/section.h"
#include "testing.h"

static const double G = 9.81;
enum { TRIALS = 200000 };

typedef struct {
    long double mass, momentum;
} Textbook;

/* The HLLC flux as the paper prints it, with its four regions, in extended precision. */
static Textbook textbook_hllc(long double hl, long double ql, long double hr, long double qr)
{
    const long double ul = ql / hl;
    const long double ur = qr / hr;
    const long double u_roe = (sqrtl(hl) * ul + sqrtl(hr) * ur) / (sqrtl(hl) + sqrtl(hr));
    const long double c_roe = sqrtl(G * (hl + hr) / 2);
    const long double sl = fminl(ul - sqrtl(G * hl), u_roe - c_roe);
    const long double sr = fmaxl(ur + sqrtl(G * hr), u_roe + c_roe);
    const long double middle =
        (sl * hr * (ur - sr) - sr * hl * (ul - sl)) / (hr * (ur - sr) - hl * (ul - sl));
    const Textbook left = {ql, ql * ul + G * hl * hl / 2};
    const Textbook right = {qr, qr * ur + G * hr * hr / 2};
    if (sl >= 0 || sr < 0) {
        return sl >= 0 ? left : right;
    }
    if (middle >= 0) {
        const long double h = hl * (sl - ul) / (sl - middle);
        return (Textbook){left.mass + sl * (h - hl), left.momentum + sl * (h * middle - ql)};
    }
    const long double h = hr * (sr - ur) / (sr - middle);
    return (Textbook){right.mass + sr * (h - hr), right.momentum + sr * (h * middle - qr)};
}

static HllcState hllc_state(double h, double u)
{
    return (HllcState){splat(h), splat(sqrt(h)), splat(h * u)};
}

TEST(the_fast_hllc_flux_equals_the_textbook_form)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double hl = log_uniform(&seed, 1e-8, 1e3);
        const double hr = trial % 2 ? log_uniform(&seed, 1e-8, 1e3) : hl * uniform(&seed, 0.5, 2);
        const double ul = uniform(&seed, -4, 4) * sqrt(G * hl);
        const double ur = uniform(&seed, -4, 4) * sqrt(G * hr);
        const Flux fast = hllc_flux(hllc_state(hl, ul), hllc_state(hr, ur),
                                    splat(sqrt((hl + hr) / 2)), G, sqrt(G));
        const Textbook expected = textbook_hllc(hl, hl * ul, hr, hr * ur);
        const double speed = fabs(ul) + fabs(ur) + sqrt(G * (hl + hr));
        assert_near(fast.mass[0], (double)expected.mass, 4e-15 * (hl + hr) * speed);
        assert_near(fast.momentum[0], (double)expected.momentum, 4e-15 * (hl + hr) * speed * speed);
    }
}

static HllState hll_state(double h, double u)
{
    return (HllState){splat(h), splat(u), splat(sqrt(G * h)), splat(0.5 * G * h * h)};
}

TEST(the_hll_flux_of_equal_states_is_the_physical_flux)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double h = log_uniform(&seed, 1e-8, 1e3);
        const double u = uniform(&seed, -20, 20) * sqrt(G * h);
        const Flux flux = hll_transfer(hll_state(h, u), hll_state(h, u), 1);
        const double momentum = h * u * u + 0.5 * G * h * h;
        assert_near(flux.mass[0], h * u, 1e-15 * h * (fabs(u) + sqrt(G * h)));
        assert_near(flux.momentum[0], momentum, 1e-15 * momentum);
    }
}

TEST(nothing_flows_between_dry_cells)
{
    const Flux flux = hll_transfer(hll_state(0, 0), hll_state(0, 0), 1);
    assert_true(flux.mass[0] == 0 && flux.momentum[0] == 0);
}

TEST(limiters_follow_their_definitions)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double a = uniform(&seed, -1, 1);
        const double b = trial % 10 ? uniform(&seed, -1, 1) : -a;
        const bool agree = a * b > 0;
        assert_near(minmod(splat(a), splat(b))[0], agree ? copysign(fmin(fabs(a), fabs(b)), a) : 0,
                    0);
        assert_near(half_van_leer(splat(a), splat(b))[0], agree ? 1 / (1 / a + 1 / b) : 0, 1e-15);
    }
}

TEST(the_inverse_cube_root_is_right_to_rounding)
{
    uint64_t seed = 4;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double x = log_uniform(&seed, 1e-12, 1e6);
        assert_near(inverse_cube_root(splat(x))[0] * cbrt(x), 1, 1e-15);
    }
}

TEST(a_trapezoid_has_its_textbook_area_and_thrust)
{
    const Trapezoid trapezoid = {splat(4), 0.75, false}; /* at h = 2 the banks are 2.5 m long */
    assert_near(area_of(trapezoid, splat(2))[0], 11, 1e-15);
    assert_near(depth_of(trapezoid, splat(11))[0], 2, 1e-15);
    assert_near(thrust_of(trapezoid, splat(2), G)[0], G * 10, 1e-13);
    const Trapezoid triangle = {splat(0), 2, false};
    assert_near(depth_of(triangle, splat(18))[0], 3, 1e-15);
    assert_near(depth_of(triangle, splat(0))[0], 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fast_hllc_flux_equals_the_textbook_form),
        cmocka_unit_test(the_hll_flux_of_equal_states_is_the_physical_flux),
        cmocka_unit_test(nothing_flows_between_dry_cells),
        cmocka_unit_test(limiters_follow_their_definitions),
        cmocka_unit_test(the_inverse_cube_root_is_right_to_rounding),
        cmocka_unit_test(a_trapezoid_has_its_textbook_area_and_thrust),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
