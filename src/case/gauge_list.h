/* Gauges as a list of positions: "100 200", "100, 200", "100,200,300" or "1 km; 2.5 km". */
#ifndef AMERTA_CASE_GAUGE_LIST_H
#define AMERTA_CASE_GAUGE_LIST_H

#include "case/validation.h"

/* Whether `value` is meant as such a list, rather than as the path of a table. */
bool gauges_are_listed(Span value);

void read_gauge_list(Resolver *r, const Setting *setting);

#endif
