/* What a run reports of its reservoir, dam and breach. With none of them, these do nothing. */
#ifndef AMERTA_RUN_DAM_FIGURES_H
#define AMERTA_RUN_DAM_FIGURES_H

#include "io/dataset.h"
#include "solver/dam/dam.h"

/* Collective. A value that is not known is NaN, so that there is room for it later. */
void dam_put_attributes(Dataset *file, const Dam *dam, Status *status);

/* Add the lines of the summary, and the closing warnings. */
void dam_report(const Dam *dam, Text *report);
void dam_warnings(const Dam *dam, Text *lines);

#endif
