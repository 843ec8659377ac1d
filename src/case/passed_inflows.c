/* A structure acts at its face, so an inflow that was given between the two changes sides. */
#include <math.h>

#include "case/structure_rules.h"

static void warn_at(Resolver *r, const char *name, double x, int64_t face)
{
    static const double NOTABLE_SHARE = 0.01;
    const Case *c = r->c;
    const double at_face = c->x_start + (double)face * case_dx(c);
    const Setting *setting = NULL;
    for (size_t k = 0; k < c->inflow_count && r->faults.errors.count == 0; k++) {
        const double from = c->inflows[k].from;
        const double to = c->inflows[k].to;
        const double passed = fmin(fmax(at_face, x), to) - fmax(fmin(at_face, x), from);
        setting = repeat_next(r, KEY_INFLOW, setting);
        if (from < to ? (from >= x || to <= x) && passed >= NOTABLE_SHARE * (to - from)
                      : from != x && (from < x) != (from < at_face)) {
            faults_warn(&r->faults, setting_place(setting),
                        "water from it enters on the wrong side of the %s at x = %.7g, which acts "
                        "on the cell face at %.7g; move the inflow, or use more cells",
                        name, x, at_face);
        }
    }
}

void warn_of_passed_inflows(Resolver *r)
{
    const Case *c = r->c;
    for (const CaseStructure *at = c->structures; at < c->structures + c->structure_count; at++) {
        if (at->crossing || at->kind < STRUCTURE_LOSS) {
            warn_at(r, structure_name(at), at->x, at->face);
        }
    }
    if (c->dam.stands && !c->dam.has_outlets) {
        warn_at(r, "dam", c->dam.x, c->dam.face);
    }
}
