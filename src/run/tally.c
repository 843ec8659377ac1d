#include "run/tally.h"

#include <math.h>

static const double NOTABLE_EXCESS = 1.01; /* less may be plain truncation error */

/* On a flat bed, between ends that drive nothing, the Riemann invariants u - 2c and u + 2c keep
 * within the range that they start with. */
bool tally_start(Tally *tally, const Snapshot *initial, const Team *team, Status *status)
{
    if (initial->c->scheme != SCHEME_MUSCL_HLLC) {
        tally->speed_bound = INFINITY;
        return true;
    }
    for (Cell i = 0; i < initial->grid->cells; i++) {
        const double c = sqrt(initial->c->g * snapshot_value(initial, VAR_H, i));
        tally->speed_bound =
            fmax(tally->speed_bound, fabs(snapshot_value(initial, VAR_U, i)) + 2 * c);
    }
    return team_max(team, &tally->speed_bound, 1, status);
}

bool tally_add_speeds(Tally *tally, const Snapshot *snapshot, const Team *team, Status *status)
{
    double speed = 0;
    for (Cell i = 0; i < snapshot->grid->cells; i++) {
        speed = fmax(speed, fabs(snapshot_value(snapshot, VAR_U, i)));
    }
    const bool agreed = team_max(team, &speed, 1, status);
    if (speed > NOTABLE_EXCESS * tally->speed_bound) {
        tally->excess_speed = fmax(tally->excess_speed, speed);
    }
    return agreed;
}

bool tally_add(Tally *tally, const Snapshot *snapshot, const Team *team, Status *status)
{
    const bool is_first = tally->records == 0;
    if (!snapshot_measure(snapshot, is_first ? NULL : &tally->baseline, team, &tally->latest,
                          status)) {
        return false;
    }
    const double *of = tally->latest.of;
    if (is_first) {
        tally->baseline = (Baseline){of[VAR_MASS], of[VAR_ENERGY]};
    }
    tally->max_mass_err_pct = fmax(tally->max_mass_err_pct, fabs(of[VAR_MASS_ERR_PCT]));
    tally->max_residual =
        fmax(tally->max_residual, relative_residual(&tally->latest, &tally->baseline));
    tally->records++;
    return true;
}
