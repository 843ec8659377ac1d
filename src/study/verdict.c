#include "study/verdict.h"

#include <math.h>

static const double TOLERANCE_PCT = 2; /* of the error that remains on the finest grid */

static void add_others(const double remaining[PROFILES], ProfileId worst, Text *verdict)
{
    const char *before = " Nor has the";
    for (ProfileId id = 0; id < PROFILES; id++) {
        if (id != worst && remaining[id] > TOLERANCE_PCT) {
            text_add(verdict, "%s %s (%.1f%%)", before, PROFILE[id].name, remaining[id]);
            before = ", nor the";
        }
    }
    text_add(verdict, "%s", before[0] == ',' ? "." : "");
}

bool verdict_on_levels(const Level *levels, size_t count, Text *verdict)
{
    if (count < 2) {
        text_add(verdict, "One grid cannot show convergence: give --nx two sizes or more.");
        return false;
    }
    const Level *coarser = &levels[count - 2];
    double remaining[PROFILES];
    ProfileId worst = 0;
    for (ProfileId id = 0; id < PROFILES; id++) {
        remaining[id] = levels_remaining_pct(levels, count, id);
        if (isnan(remaining[id])) {
            text_add(verdict,
                     "Convergence is not known: the %s of nx = %.0f and %.0f could not be "
                     "compared. Remove the results of format_version 1, and run the sweep again.",
                     PROFILE[id].name, coarser[0].nx, coarser[1].nx);
            return false;
        }
        worst = remaining[id] > remaining[worst] ? id : worst;
    }
    const bool holds = remaining[worst] <= TOLERANCE_PCT;
    if (holds) {
        text_add(verdict, "Every quantity has converged to within %g%%. The worst is the %s",
                 TOLERANCE_PCT, PROFILE[worst].name);
    } else {
        text_add(verdict, "The %s has NOT converged", PROFILE[worst].name);
    }
    text_add(
        verdict,
        ": it changes by %.2f%% from nx = %.0f to %.0f, and an error of up to %.1f%% may remain.",
        coarser->change_pct[worst], coarser[0].nx, coarser[1].nx, remaining[worst]);
    if (!holds) {
        add_others(remaining, worst, verdict);
        text_add(verdict, " Refine the grid further, or allow for that error.");
    }
    return holds;
}
