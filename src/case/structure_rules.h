/* The parts of resolve_structures. */
#ifndef AMERTA_CASE_STRUCTURE_RULES_H
#define AMERTA_CASE_STRUCTURE_RULES_H

#include "case/validation.h"

/* What a message calls it. */
const char *structure_name(const CaseStructure *structure);

/* Both compare the structure that was added last with the earlier ones. The first refuses it if
 * another place shares its face. The second leaves only one crest there that spans the section. */
void check_face_is_free(Resolver *r, Place place, const CaseStructure *structure);
void share_crest(Resolver *r, Place place, CaseStructure *added);

/* Both once all the structures are added. The first measures the valley at the dam, and settles the
 * dam's crest against the others on its face. */
void settle_dam(Resolver *r);
void warn_of_passed_inflows(Resolver *r);

#endif
