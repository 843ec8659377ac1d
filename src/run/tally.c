#include "run/tally.h"

#include <math.h>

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
