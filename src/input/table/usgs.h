/* What the files of the US Geological Survey say in codes and in comments. */
#ifndef AMERTA_INPUT_TABLE_USGS_H
#define AMERTA_INPUT_TABLE_USGS_H

#include "input/span.h"

/* A heading that says in words what a known parameter code, INDEP or DEP stands for; or nothing. */
Span usgs_meaning(Span heading);

/* The codes of a heading such as 7_00060_00003, X_00060 or 00060_Mean. Either may be empty. */
typedef struct {
    Span parameter, statistic;
} UsgsCodes;

UsgsCodes usgs_codes(Span heading);

bool usgs_is_code(Span text);

/* What a comment such as `# //RATING OFFSET1=2.0` in `above` gives for a record and a field. */
Span usgs_field(Span above, const char *record, const char *field);

#endif
