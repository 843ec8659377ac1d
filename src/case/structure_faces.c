/* Placing a structure on a face between two cells. */
#include <math.h>

#include "case/channel_place.h"
#include "case/structure_rules.h"

/* m. A level may be this far under the bed, as one converted from feet and rounded is. */
static const double LEVEL_TOLERANCE = 1e-4;

int64_t face_of(const Case *c, double x)
{
    int64_t face = (int64_t)floor((x - c->x_start) / case_dx(c) + 0.5);
    face -= face > 0 && case_x(c, face - 1) >= x;
    face += face < c->nx && case_x(c, face) < x;
    return face;
}

int64_t place_on_face(Resolver *r, const Setting *setting, double *x)
{
    const Case *c = r->c;
    if (!resolver_knows_grid(r) || !resolver_check_position(r, setting, x)) {
        return NO_FACE;
    }
    const SurveyedCrossing *crossing = crossing_around(c, *x);
    if (crossing && setting->key == KEY_LOSS) {
        const Extent extent = crossing_extent(c, crossing);
        faults_error(&r->faults, setting_place(setting),
                     "the survey's structure %s holds all the losses from x = %.7g to %.7g; move "
                     "this one out of that stretch",
                     crossing->station, extent.least, extent.greatest);
        return NO_FACE;
    }
    *x = crossing ? crossing->x : *x;
    const int64_t face = face_of(c, *x);
    if (face <= 0 || face >= c->nx) {
        faults_error(
            &r->faults, setting_place(setting),
            "x = %s is within half a cell of an end, and a structure needs a cell on each "
            "side; move it inwards, use more cells, or give the end a rating or a reservoir",
            number_word(*x).text);
        return NO_FACE;
    }
    return face;
}

double lowest_bed(const Resolver *r, double x, int64_t face)
{
    const Case *c = r->c;
    const SurveyedCrossing *crossing = crossing_around(c, x);
    if (crossing) {
        return fmin(c->bed.value[crossing->section], c->bed.value[crossing->section + 1]);
    }
    const double at_face = c->x_start + (double)face * case_dx(c);
    const double slack = resolver_slack(r); /* so that both sides of a step count */
    return polyline_extent(&c->bed, fmin(x, at_face) - slack, fmax(x, at_face) + slack).least;
}

bool check_above_bed(Resolver *r, const Setting *setting, double level, double x, int64_t face)
{
    if (face == NO_FACE || level >= lowest_bed(r, x, face) - LEVEL_TOLERANCE) {
        return true;
    }
    faults_error(&r->faults, setting_place(setting),
                 "the level %s is below the bed, which is at %.6g m at x = %s; give a level on the "
                 "bed's datum, not a height over it",
                 number_word(level).text, polyline_value(&r->c->bed, x), number_word(x).text);
    r->faulty[setting->key] = true;
    return false;
}

/* Structures at one x pass their flows side by side. A loss belongs to an open face. */
void check_face_is_free(Resolver *r, Place place, const CaseStructure *structure)
{
    const Case *c = r->c;
    const CaseStructure *other = c->structures;
    while (other < structure && other->face != structure->face) {
        other++;
    }
    const bool on_dam = other == structure && c->dam.stands && c->dam.face == structure->face;
    if (!on_dam && other == structure) {
        return;
    }
    const double x = on_dam ? c->dam.x : other->x;
    const bool has_loss = structure->kind == STRUCTURE_LOSS || other->kind == STRUCTURE_LOSS;
    if (x != structure->x || has_loss) {
        faults_error(&r->faults, place, "x = %s is on the same cell face as the %s at x = %s; %s",
                     number_word(structure->x).text, on_dam ? "dam" : structure_name(other),
                     number_word(x).text,
                     x == structure->x     ? "move one by a cell, or keep only one"
                     : structure->surveyed ? "use more cells"
                                           : "move one, or use more cells");
    }
}
