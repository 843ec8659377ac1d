/* What is in the channel changes by what enters it. For mass the remainder is an error; for
 * energy it is the dissipation, which shocks and friction make positive. */
#include <float.h>
#include <stdlib.h>

#include "analysis/audit/diagnostics.h"
#include "numerics/simd/sum_vector.h"

/* The roundings, beside one a step, that go into a budget: in cell volumes, sums and differences.
 */
enum { FIXED_ROUNDINGS = 16 };

static const VariableId STORED[BUDGETS] = {VAR_MASS, VAR_ENERGY};
static const VariableId INFLOW[BUDGETS] = {VAR_MASS_INFLOW, VAR_ENERGY_INFLOW};

static bool read_moved(Budgets *budgets, Trajectory *run, Status *status)
{
    budgets->moved = allocate((size_t)run->records, sizeof(double), status);
    double *part = allocate((size_t)run->records, sizeof *part, status);
    bool ok = team_agree(run->team, status) && part && budgets->moved;
    for (VariableId id = VAR_MASS_INFLOW_LEFT; ok && id <= VAR_MASS_INFLOW_SOURCES; id++) {
        ok = trajectory_series(run, id, part, status);
        for (int64_t record = 0; record < run->records; record++) {
            budgets->moved[record] = fmax(budgets->moved[record], fabs(part[record]));
        }
    }
    free(part);
    return ok;
}

/* The stored fields do not tell which water of a compound section moves, so only the run itself can
 * find its Froude number. The paper's problems alone keep the paper's own measure. */
static bool read_froude(Trajectory *run, Audit *audit, Status *status)
{
    audit->froude_depth = run->is_riemann ? H_STRICT : run->froude_depth;
    return run->is_riemann ||
           trajectory_series(run, VAR_FROUDE_MAX, audit->series[AUDIT_FROUDE_STRICT], status);
}

bool budgets_start(Budgets *budgets, Trajectory *run, Audit *audit, Status *status)
{
    budgets->from_scheme =
        trajectory_has(run, INFLOW[BUDGET_MASS]) && trajectory_has(run, INFLOW[BUDGET_ENERGY]);
    for (BudgetId id = 0; id < BUDGETS; id++) {
        budgets->stored[id] = allocate((size_t)run->records, sizeof(double), status);
        budgets->inflow[id] = allocate((size_t)run->records, sizeof(double), status);
    }
    bool ok = team_agree(run->team, status) && read_froude(run, audit, status);
    for (BudgetId id = 0; ok && id < BUDGETS; id++) {
        ok = trajectory_series(run, STORED[id], budgets->stored[id], status) &&
             (!budgets->from_scheme ||
              trajectory_series(run, INFLOW[id], budgets->inflow[id], status));
    }
    const bool is_channel = trajectory_has(run, VAR_Z) || trajectory_has(run, VAR_DISCHARGE);
    return ok && (!is_channel || read_moved(budgets, run, status));
}

void budgets_free(Budgets *budgets)
{
    free(budgets->moved);
    for (BudgetId id = 0; id < BUDGETS; id++) {
        free(budgets->stored[id]);
        free(budgets->inflow[id]);
    }
}

/* The paper's: that of a wide channel, which leaves out the thin tip of a front. */
static bool find_strict_froude(const Trajectory *run, const StoredSnapshot *now, double *froude,
                               Status *status)
{
    double greatest = 0; /* of the square, to take one root */
    for (int64_t i = 0; i < run->part.count; i++) {
        if (now->h[i] > H_STRICT) {
            const double square = now->u[i] * now->u[i] / (run->g * now->h[i]);
            greatest = square > greatest ? square : greatest;
        }
    }
    *froude = sqrt(greatest);
    return team_max(run->team, froude, 1, status);
}

static void add_variation(Sum *sum, Trajectory *run, const StoredSnapshot *now)
{
    const Partition *part = &run->part;
    const int64_t faces = part->count - (part->count > 0 && part->first + part->count == part->nx);
    for (int64_t i = 0; i < faces; i++) {
        run->scratch[i] = fabs(now->flow[i + 1] - now->flow[i]);
    }
    sum_add_all(sum, run->scratch, (size_t)faces);
}

/* The fluxes of mass, q, and of energy, u (u^2 h / 2 + g h^2), if this rank has the cell. */
static void add_fluxes(Sum rate[BUDGETS], const Trajectory *run, const StoredSnapshot *now,
                       int64_t global_cell, double sign)
{
    const int64_t i = global_cell - run->part.first;
    if (i >= 0 && i < run->part.count) {
        const double h = now->h[i];
        const double u = now->u[i];
        sum_add(&rate[BUDGET_MASS], sign * now->flow[i]);
        sum_add(&rate[BUDGET_ENERGY], sign * u * (0.5 * u * u * h + run->g * h * h));
    }
}

/* The paper's estimate of the inflow: the trapezoid rule on the fluxes of the two end cells. */
static bool integrate_inflow(Budgets *budgets, const Trajectory *run, const StoredSnapshot *now,
                             Status *status)
{
    Sum rates[BUDGETS] = {0};
    add_fluxes(rates, run, now, 0, 1);
    add_fluxes(rates, run, now, run->part.nx - 1, -1);
    if (!team_sum(run->team, rates, BUDGETS, status)) {
        return false;
    }
    const double dt = now->record > 0 ? now->t - run->time[now->record - 1] : 0;
    for (BudgetId id = 0; id < BUDGETS; id++) {
        const double rate = sum_value(&rates[id]);
        sum_add(&budgets->entered[id], 0.5 * dt * (budgets->last_rate[id] + rate));
        budgets->inflow[id][now->record] = sum_value(&budgets->entered[id]);
        budgets->last_rate[id] = rate;
    }
    return true;
}

bool budgets_add(Budgets *budgets, Trajectory *run, const StoredSnapshot *now, Audit *audit,
                 Status *status)
{
    double *froude = &audit->series[AUDIT_FROUDE_STRICT][now->record];
    Sum variation = {0};
    add_variation(&variation, run, now);
    if ((run->is_riemann && !find_strict_froude(run, now, froude, status)) ||
        !team_sum(run->team, &variation, 1, status)) {
        return false;
    }
    double *metric = audit->metric;
    metric[METRIC_TV_Q_FINAL] = sum_value(&variation);
    if (now->record == 0) {
        metric[METRIC_TV_Q_INITIAL] = metric[METRIC_TV_Q_FINAL];
    }
    audit->series[AUDIT_TV_GROWTH][now->record] =
        metric[METRIC_TV_Q_FINAL] - metric[METRIC_TV_Q_INITIAL];
    return budgets->from_scheme || integrate_inflow(budgets, run, now, status);
}

static double greatest_magnitude(const double *series, int64_t records)
{
    double greatest = 0;
    for (int64_t record = 0; record < records; record++) {
        greatest = fmax(greatest, fabs(series[record]));
    }
    return greatest;
}

/* The most that rounding can leave in a budget: each step may round every cell the same way. */
static double rounding_bound(const Budgets *budgets, BudgetId id, const Trajectory *run,
                             double least_scale)
{
    const double scale = fmax(greatest_magnitude(budgets->stored[id], run->records),
                              greatest_magnitude(budgets->inflow[id], run->records));
    return DBL_EPSILON * (run->n_steps + FIXED_ROUNDINGS) * fmax(scale, least_scale);
}

static void explain_failure(Verdict *verdict, const Budgets *budgets)
{
    if (!verdict->holds && !budgets->from_scheme) {
        text_add(&verdict->text, " The file lacks the scheme's own inflow, and the trapezoid rule "
                                 "that stands in for it errs once a wave reaches an end.");
    }
}

/* A channel may start all but dry, so its residual is measured as the run itself measures it:
 * against the greatest volume in the balance at the time. */
static double channel_residual(const Budgets *budgets, const double *residual, int64_t records)
{
    const double *mass = budgets->stored[BUDGET_MASS];
    double worst = 0;
    for (int64_t record = 0; record < records; record++) {
        const double volume = fmax(fmax(mass[0], mass[record]), budgets->moved[record]);
        worst = fmax(worst, volume > 0 ? fabs(residual[record]) / volume : 0);
    }
    return worst;
}

static void close_mass(const Budgets *budgets, const Trajectory *run, Audit *audit)
{
    const double *mass = budgets->stored[BUDGET_MASS];
    const double *inflow = budgets->inflow[BUDGET_MASS];
    double *residual = audit->series[AUDIT_MASS_RESIDUAL];
    for (int64_t record = 0; record < run->records; record++) {
        residual[record] = (mass[record] - mass[0]) - inflow[record];
    }
    const double worst = greatest_magnitude(residual, run->records);
    const double volume = mass[0] > 0 ? mass[0] : greatest_magnitude(mass, run->records);
    const double tolerance = rounding_bound(budgets, BUDGET_MASS, run, 0);
    double *metric = audit->metric;
    metric[METRIC_MASS_INITIAL] = mass[0];
    metric[METRIC_MASS_FINAL] = mass[run->records - 1];
    metric[METRIC_MASS_INFLOW] = inflow[run->records - 1];
    metric[METRIC_MASS_RESIDUAL_MAX] = worst;
    metric[METRIC_MASS_RESIDUAL_RELATIVE] = budgets->moved
                                                ? channel_residual(budgets, residual, run->records)
                                            : worst > 0 ? worst / volume
                                                        : 0;
    metric[METRIC_MASS_TOLERANCE] = tolerance;

    const char *unit = metric_unit(METRIC_MASS_TOLERANCE, audit->has_width);
    audit->mass.holds = worst <= tolerance;
    text_add(&audit->mass.text,
             "Mass %s: the residual reaches %.3g %s, %.2g of the %s volume; rounding explains up "
             "to %.2g %s.",
             audit->mass.holds ? "closes" : "does NOT close", worst, unit,
             metric[METRIC_MASS_RESIDUAL_RELATIVE],
             mass[0] > 0 && !budgets->moved ? "initial" : "greatest", tolerance, unit);
    explain_failure(&audit->mass, budgets);
}

static void judge_dissipation(Audit *audit, LocatedPeak gain, double tolerance)
{
    const char *unit = metric_unit(METRIC_DISSIPATION_MIN, audit->has_width);
    const double final = audit->metric[METRIC_DISSIPATION_FINAL];
    Verdict *verdict = &audit->dissipation;
    verdict->holds = gain.value <= tolerance;
    if (verdict->holds) {
        text_add(&verdict->text, "Dissipation stays non-negative, to within %.2g %s,", tolerance,
                 unit);
    } else {
        text_add(&verdict->text,
                 "Dissipation goes NEGATIVE: it falls to %.3g %s at t = %.4g s, where rounding "
                 "explains %.2g,",
                 -gain.value, unit, gain.t, -tolerance);
    }
    text_add(&verdict->text, " and ends at %.6g %s.", final, unit);
}

static void close_energy(const Budgets *budgets, const Trajectory *run, Audit *audit)
{
    const double *energy = budgets->stored[BUDGET_ENERGY];
    const double *inflow = budgets->inflow[BUDGET_ENERGY];
    double *dissipation = audit->series[AUDIT_DISSIPATION];
    LocatedPeak gain = NO_PEAK;
    for (int64_t record = 0; record < run->records; record++) {
        dissipation[record] = inflow[record] - (energy[record] - energy[0]);
        peak_offer(&gain, -dissipation[record], run->time[record], NAN);
    }
    /* Over a bed below the datum, the terms of the energy can cancel and hide its scale. */
    double *metric = audit->metric;
    const double potential = run->g * metric[METRIC_H_MAX] *
                             greatest_magnitude(budgets->stored[BUDGET_MASS], run->records);
    metric[METRIC_ENERGY_INITIAL] = energy[0];
    metric[METRIC_ENERGY_FINAL] = energy[run->records - 1];
    metric[METRIC_ENERGY_INFLOW] = inflow[run->records - 1];
    metric[METRIC_DISSIPATION_FINAL] = dissipation[run->records - 1];
    metric[METRIC_DISSIPATION_MIN] = -gain.value;
    metric[METRIC_DISSIPATION_TOLERANCE] = rounding_bound(budgets, BUDGET_ENERGY, run, potential);
    judge_dissipation(audit, gain, metric[METRIC_DISSIPATION_TOLERANCE]);
    explain_failure(&audit->dissipation, budgets);
}

static void summarise_flow(Audit *audit)
{
    const double *froude = audit->series[AUDIT_FROUDE_STRICT];
    double growth = 0;
    int64_t supercritical = 0;
    for (int64_t record = 0; record < audit->records; record++) {
        growth = fmax(growth, audit->series[AUDIT_TV_GROWTH][record]);
        supercritical += froude[record] > 1;
    }
    audit->metric[METRIC_FROUDE_STRICT_MAX] = greatest_magnitude(froude, audit->records);
    audit->metric[METRIC_SUPERCRITICAL_FRACTION] = (double)supercritical / (double)audit->records;
    audit->metric[METRIC_TV_Q_GROWTH_MAX] = growth;
}

void budgets_finish(const Budgets *budgets, const Trajectory *run, Audit *audit)
{
    close_mass(budgets, run, audit);
    close_energy(budgets, run, audit);
    summarise_flow(audit);
}
