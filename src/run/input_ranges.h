/* The ranges of a case's roughness and inflows. A result holds only the names of the tables that
 * give them, so a report could not otherwise state them. */
#ifndef AMERTA_RUN_INPUT_RANGES_H
#define AMERTA_RUN_INPUT_RANGES_H

#include "case/case.h"
#include "io/dataset.h"

/* Puts the attributes KEY_least and KEY_greatest for each such key that the case uses: a roughness
 * along the channel, in the coefficient of the key `friction`, and a series from 0 to t_final.
 * Collective. */
void input_ranges_put(Dataset *file, const Case *c, Status *status);

#endif
