/* Which depths of two neighbouring sections belong together, so that a bank leads to a bank. */
#ifndef AMERTA_NUMERICS_SECTION_BANKS_H
#define AMERTA_NUMERICS_SECTION_BANKS_H

#include "numerics/section/section_table.h"

/* Depths over each section's own lowest point. Both are 0 where neither section has a bank. */
typedef struct {
    double hole[SIDES]; /* the top of a scour hole, which only the deeper section can have */
    double bank[SIDES];
} BankMatch;

/* Where the water spills onto a plain, or else of the lower bank that the survey marks; or NAN.
 */
double bank_depth(const SectionTable *table);

BankMatch match_banks(const SectionTable *const table[SIDES]);

#endif
