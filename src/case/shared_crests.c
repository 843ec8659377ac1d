/* Which crest serves, where several at one place would span the whole section. */
#include <math.h>

#include "case/channel_widths.h"
#include "case/structure_rules.h"

/* Only one crest at a place can span the whole section: the survey's, or else the lowest. The
 * other is left with no length. */
void share_crest(Resolver *r, Place place, CaseStructure *added)
{
    for (CaseStructure *other = r->c->structures; other < added; other++) {
        if (other->face != added->face || other->surveyed || !other->spans ||
            !(added->surveyed || added->spans)) {
            continue;
        }
        CaseStructure *idle = added->surveyed || added->level < other->level ? other : added;
        idle->length = 0;
        idle->spans = false;
        if (added->surveyed || added->level != other->level) {
            faults_warn(&r->faults, place,
                        "the crest at %s m has no effect, as %s spans the section at x = %s",
                        number_word(idle->level).text,
                        added->surveyed ? "the survey's structure" : "a lower one",
                        number_word(added->x).text);
        }
    }
}

/* The survey's crest stands in for the dam's, and the dam's for a road. Of the dam and a weir that
 * both span the section, the lower serves. */
static void share_dam_crest(Resolver *r, CaseStructure *other)
{
    CaseDam *dam = &r->c->dam;
    const bool are_rivals = other->kind == STRUCTURE_ROAD || !r->given[KEY_DAM_CREST_LENGTH];
    if (!other->surveyed && !(other->spans && are_rivals)) {
        return;
    }
    const bool yields =
        other->surveyed || (other->kind == STRUCTURE_WEIR && other->level < dam->crest);
    if (!other->surveyed && other->level != dam->crest) {
        faults_warn(&r->faults, setting_place(r->given[KEY_DAM_CREST]),
                    "the %s at the same x has its crest at %s m; water passes only over the %s",
                    structure_name(other), number_word(other->level).text, yields ? "weir" : "dam");
    }
    if (!yields) {
        other->length = 0;
        other->spans = false;
    } else if (!dam->has_other_crest) {
        other->length = other->spans ? NAN : other->length; /* a sill, which a breach can cut */
        resolver_set_aside(r, KEY_DAM_CREST_LENGTH, "the survey's structure is the dam's crest");
        dam->crest_length = 0;
        dam->has_other_crest = true;
    }
}

void settle_dam(Resolver *r)
{
    Case *c = r->c;
    CaseDam *dam = &c->dam;
    if (!dam->stands || r->faults.errors.count > 0) {
        return;
    }
    r->faults.out_of_memory |= !channel_width(c, dam->x, dam->crest, &dam->valley_width);
    for (CaseStructure *at = c->structures; at < c->structures + c->structure_count; at++) {
        if (at->face == dam->face) {
            dam->has_outlets = true;
            share_dam_crest(r, at);
        }
    }
}
