/* What `check` says of a survey and of a reservoir. */
#ifndef AMERTA_CLI_CHECK_RIVER_H
#define AMERTA_CLI_CHECK_RIVER_H

#include "case/case.h"

/* Prints comment lines, or nothing for a case with neither. */
void check_print_river(const Case *c);

#endif
