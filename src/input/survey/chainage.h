/* A place along a river, as surveyors write it. */
#ifndef AMERTA_INPUT_SURVEY_CHAINAGE_H
#define AMERTA_INPUT_SURVEY_CHAINAGE_H

#include "input/quantity.h"

typedef struct {
    Quantity quantity;
    /* The whole digits after the plus sign: 3 in 1+250, and 2 in 12+50. Both of those are 1250. It
     * is 0 if there is no plus sign. */
    size_t plus_digits;
} Chainage;

/* Reads "250", "1.25 km", "1+250" or "CH 1+250". */
Chainage chainage_scan(Span text);

#define TITLE_FORM "that ends as 'Chainage 1250', 'Chainage 1.25 km' or 'CH 1+250' does"

/* The chainage that ends a title such as "Section 3, chainage: 1+250"; empty if `line` is none. */
Span chainage_in_title(Span line);

#endif
