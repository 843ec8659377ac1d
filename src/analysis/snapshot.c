#include "analysis/snapshot.h"

#include <string.h>

#include "base/sorted.h"
#include "numerics/section/section.h"
#include "numerics/simd/sum_vector.h"

INLINE Water exact_at(const Snapshot *s, Cell i)
{
    return reference_at(s->reference, case_x(s->c, s->grid->first + i), s->time);
}

INLINE double specific_discharge(const Snapshot *s, Cell i, Flow flow)
{
    return case_has_width(s->c) ? flow.h * flow.u : s->field.discharge[i];
}

/* Linear between the two sections that x lies between. */
static double bank_level(const Sections *sections, double x, Side side)
{
    const SectionTable *first = sections->table;
    const SectionTable *before =
        first + last_up_to(&first->x, sizeof *first, sections->count - 1, x);
    const SectionTable *after = before + 1;
    const double share = (x - before->x) / (after->x - before->x);
    return before->bank_level[side] + share * (after->bank_level[side] - before->bank_level[side]);
}

double snapshot_widest(const Snapshot *snapshot, Cell cell)
{
    return top_width_at(snapshot->grid, cell, snapshot->envelope.h_max[cell]);
}

static double cell_value(const Snapshot *s, VariableId id, Cell i)
{
    const LocalGrid *grid = s->grid;
    switch (id) {
    case VAR_H:
        return flow_at(grid, s->field, i).h;
    case VAR_U:
        return flow_at(grid, s->field, i).u;
    case VAR_Q:
        return specific_discharge(s, i, flow_at(grid, s->field, i));
    case VAR_ETA:
        return bed_at(grid, i) + flow_at(grid, s->field, i).h;
    case VAR_DISCHARGE:
        return s->passing ? 0.5 * (s->passing[i] + s->passing[i + 1]) : s->field.discharge[i];
    case VAR_AREA:
        return s->field.area[i];
    case VAR_TOP_WIDTH: {
        const double h = flow_at(grid, s->field, i).h;
        return h > 0 ? top_width_at(grid, i, h) : 0;
    }
    case VAR_H_ANALYTICAL:
        return exact_at(s, i).h;
    case VAR_U_ANALYTICAL:
        return exact_at(s, i).u;
    case VAR_H_ERROR:
        return flow_at(grid, s->field, i).h - exact_at(s, i).h;
    case VAR_U_ERROR:
        return flow_at(grid, s->field, i).u - exact_at(s, i).u;
    case VAR_X:
        return case_x(s->c, grid->first + i);
    case VAR_Z:
        return bed_at(grid, i);
    case VAR_WIDTH:
        return grid->shape[i];
    case VAR_BANK_LEFT:
    case VAR_BANK_RIGHT:
        return bank_level(&s->c->sections, case_x(s->c, grid->first + i),
                          id == VAR_BANK_LEFT ? LEFT : RIGHT);
    case VAR_FROUDE_FINAL: {
        const Flow flow = flow_at(grid, s->field, i);
        return flow.h > froude_depth(s->c) ? fabs(flow.v) / flow.c : FILL_VALUE;
    }
    case VAR_ENERGY_HEAD_FINAL: {
        const Flow flow = flow_at(grid, s->field, i);
        return bed_at(grid, i) + flow.h + (flow.h > H_DRY ? 0.5 * flow.u * flow.u / grid->g : 0);
    }
    case VAR_H_MAX:
        return s->envelope.h_max[i];
    case VAR_ETA_MAX:
        return bed_at(grid, i) + s->envelope.h_max[i];
    case VAR_U_MAX:
        return s->envelope.u_max[i];
    case VAR_ARRIVAL_TIME:
        return s->envelope.arrival[i] < 0 ? FILL_VALUE : s->envelope.arrival[i];
    case VAR_DISCHARGE_MAX:
        return s->envelope.discharge_max[i];
    case VAR_PEAK_TIME:
        return s->envelope.h_max[i] > H_FLOOR ? s->envelope.peak_time[i] : FILL_VALUE;
    case VAR_HAZARD_MAX:
        return s->envelope.hazard_max[i];
    case VAR_ADDED_DEPTH:
        return s->envelope.h_max[i] - s->h_max_intact[i];
    default:
        return NAN;
    }
}

double snapshot_value(const Snapshot *snapshot, VariableId id, Cell cell)
{
    return cell_value(snapshot, id, cell);
}

void snapshot_values(const Snapshot *snapshot, VariableId id, Cell begin, Cell end, double *values)
{
#pragma omp parallel for num_threads(snapshot->threads) if (end - begin > SUM_BLOCK)
    for (Cell i = begin; i < end; i++) {
        values[i - begin] = cell_value(snapshot, id, i);
    }
}

/* The sums over cells. Each error has the sum of its sizes, then that of its squares. */
enum { MASS, MOMENTUM, ENERGY, FIRST_ERROR };
enum { ERROR_H, ERROR_U, ERROR_Q, ERROR_U_WET, ERRORS };
enum { INTEGRALS = FIRST_ERROR + 2 * ERRORS };
enum { PEAK_FROUDE, PEAK_H, PEAK_U, PEAKS };

typedef struct {
    Sum sum[INTEGRALS + LEDGER_ENTRIES];
    double peak[PEAKS];
} Totals;

/* Kinetic energy, where the water is deep enough for u to mean something, and potential energy,
 * g times the moment of the area about z = 0. */
INLINE double energy_density(const Snapshot *s, Cell i, Flow flow)
{
    const LocalGrid *grid = s->grid;
    const double kinetic = flow.h > H_DRY ? 0.5 * flow.u * s->field.discharge[i] : 0;
    const double thrust = grid->form == FORM_WIDE
                              ? 0.5 * grid->g * flow.h * flow.h
                              : grid->g * section_moment(grid, site_at(grid, i), flow.h);
    return kinetic + (grid->g * s->field.area[i] * (bed_at(grid, i) + flow.h) - thrust);
}

INLINE void raise_to(double *peak, double value)
{
    *peak = value > *peak ? value : *peak;
}

static void add_block(const Snapshot *s, Cell first, size_t count, Totals *totals)
{
    double term[INTEGRALS][SUM_BLOCK];
    for (size_t k = 0; k < count; k++) {
        const Cell i = first + (Cell)k;
        const Flow flow = flow_at(s->grid, s->field, i);
        term[MASS][k] = s->field.area[i];
        term[MOMENTUM][k] = s->field.discharge[i];
        term[ENERGY][k] = energy_density(s, i, flow);
        raise_to(&totals->peak[PEAK_FROUDE],
                 flow.h > froude_depth(s->c) ? fabs(flow.v) / flow.c : 0);
        raise_to(&totals->peak[PEAK_H], flow.h);
        raise_to(&totals->peak[PEAK_U], fabs(flow.u));
        if (s->reference->exists) {
            /* At t = 0 the state is the exact one, whatever q / h rounds to. */
            const Water exact = s->time > 0 ? exact_at(s, i) : (Water){flow.h, flow.u};
            const double q_error = s->time > 0 ? s->field.discharge[i] - exact.h * exact.u : 0;
            const bool wet = flow.h > H_DRY && exact.h > H_DRY;
            const double error[ERRORS] = {flow.h - exact.h, flow.u - exact.u, q_error,
                                          wet ? flow.u - exact.u : 0};
            for (int e = 0; e < ERRORS; e++) {
                term[FIRST_ERROR + 2 * e][k] = fabs(error[e]);
                term[FIRST_ERROR + 2 * e + 1][k] = error[e] * error[e];
            }
        }
    }
    for (int n = 0; n < (s->reference->exists ? INTEGRALS : FIRST_ERROR); n++) {
        sum_add_all(&totals->sum[n], term[n], count);
    }
}

static void add_cells(const Snapshot *s, Totals *totals)
{
    const Cell cells = s->grid->cells;
#pragma omp parallel num_threads(s->threads)
    {
        Totals own = {0};
#pragma omp for schedule(static) nowait
        for (Cell first = 0; first < cells; first += SUM_BLOCK) {
            add_block(s, first, (size_t)(cells - first < SUM_BLOCK ? cells - first : SUM_BLOCK),
                      &own);
        }
#pragma omp critical
        {
            for (int n = 0; n < INTEGRALS; n++) {
                sum_merge(&totals->sum[n], &own.sum[n]);
            }
            for (int n = 0; n < PEAKS; n++) {
                raise_to(&totals->peak[n], own.peak[n]);
            }
        }
    }
}

static double percent(double change, double of)
{
    return of != 0 ? change / fabs(of) * 100 : 0;
}

static void find_budgets(const Sum *ledger, Baseline baseline, double *of)
{
    Sum inflow = ledger[LEDGER_LEFT];
    sum_merge(&inflow, &ledger[LEDGER_RIGHT]);
    sum_merge(&inflow, &ledger[LEDGER_SOURCES]);
    of[VAR_MASS_INFLOW] = sum_value(&inflow);
    of[VAR_MASS_INFLOW_LEFT] = sum_value(&ledger[LEDGER_LEFT]);
    of[VAR_MASS_INFLOW_RIGHT] = sum_value(&ledger[LEDGER_RIGHT]);
    of[VAR_MASS_INFLOW_SOURCES] = sum_value(&ledger[LEDGER_SOURCES]);
    of[VAR_ENERGY_INFLOW] = sum_value(&ledger[LEDGER_ENERGY]);
    of[VAR_MASS_ERR_PCT] = percent(of[VAR_MASS] - baseline.mass, baseline.mass);
    of[VAR_ENERGY_DISS_PCT] = percent(baseline.energy - of[VAR_ENERGY], baseline.energy);
    of[VAR_MASS_RESIDUAL] = (of[VAR_MASS] - baseline.mass) - of[VAR_MASS_INFLOW];
    of[VAR_DISSIPATION] = of[VAR_ENERGY_INFLOW] - (of[VAR_ENERGY] - baseline.energy);
}

/* A pool has its own volume balance, so the residual shows whether it lost what the channel gained.
 */
static void add_dam(const DamReading *dam, Sum *ledger, double *of)
{
    of[VAR_RESERVOIR_LEVEL] = dam->level;
    of[VAR_RESERVOIR_INFLOW] = dam->inflow;
    of[VAR_DAM_DISCHARGE] = dam->discharge;
    of[VAR_BREACH_DISCHARGE] = dam->breach_discharge;
    if (dam->is_in_balance) {
        of[VAR_MASS] += dam->volume;
        ledger[LEDGER_LEFT] = (Sum){0};
        sum_add(&ledger[LEDGER_LEFT], dam->entered);
    }
}

bool snapshot_measure(const Snapshot *snapshot, const Baseline *baseline, const Team *team,
                      Measures *measures, Status *status)
{
    Totals totals = {0};
    add_cells(snapshot, &totals);
    memcpy(&totals.sum[INTEGRALS], snapshot->ledger.entry, sizeof snapshot->ledger.entry);
    if (!team_sum(team, totals.sum, COUNT_OF(totals.sum), status) ||
        !team_max(team, totals.peak, PEAKS, status)) {
        return false;
    }
    const double dx = snapshot->grid->dx;
    *measures = (Measures){.h_max = totals.peak[PEAK_H], .u_max = totals.peak[PEAK_U]};
    double *of = measures->of;
    of[VAR_TIME] = snapshot->time;
    of[VAR_STEP] = (double)snapshot->steps;
    of[VAR_DT] = snapshot->dt;
    of[VAR_MASS] = dx * sum_value(&totals.sum[MASS]);
    of[VAR_MOMENTUM] = dx * sum_value(&totals.sum[MOMENTUM]);
    of[VAR_ENERGY] = dx * sum_value(&totals.sum[ENERGY]);
    of[VAR_FROUDE_MAX] = totals.peak[PEAK_FROUDE];
    static const VariableId NORMS[ERRORS][2] = {{VAR_L1_H, VAR_L2_H},
                                                {VAR_L1_U, VAR_L2_U},
                                                {VAR_L1_Q, VAR_L2_Q},
                                                {VAR_L1_U_WET, VAR_L2_U_WET}};
    for (int e = 0; e < ERRORS; e++) {
        of[NORMS[e][0]] = dx * sum_value(&totals.sum[FIRST_ERROR + 2 * e]);
        of[NORMS[e][1]] = sqrt(dx * sum_value(&totals.sum[FIRST_ERROR + 2 * e + 1]));
    }
    add_dam(&snapshot->dam, &totals.sum[INTEGRALS], of);
    find_budgets(&totals.sum[INTEGRALS],
                 baseline ? *baseline : (Baseline){of[VAR_MASS], of[VAR_ENERGY]}, of);
    return true;
}

double relative_residual(const Measures *measures, const Baseline *baseline)
{
    const double *of = measures->of;
    double scale = fmax(baseline->mass, of[VAR_MASS]);
    for (VariableId id = VAR_MASS_INFLOW_LEFT; id <= VAR_MASS_INFLOW_SOURCES; id++) {
        scale = fmax(scale, fabs(of[id]));
    }
    return scale > 0 ? fabs(of[VAR_MASS_RESIDUAL]) / scale : 0;
}
