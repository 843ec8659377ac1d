/* What a heading says beside the quantity and the unit, which may change what its numbers mean. */
#ifndef AMERTA_INPUT_TABLE_HEADING_DOUBTS_H
#define AMERTA_INPUT_TABLE_HEADING_DOUBTS_H

#include "input/table/table_form.h"

/* The words that multiply the heading's `unit`, with that unit: "billions_m3", "100 cfs" or
 * "m3/s x 10". Just `unit` if there are none. */
Span doubts_with_multiplier(Span heading, Span unit);

/* Whether a word of `text` is a multiple, such as "millions" or "x1000". */
bool doubts_has_multiplier(Span text);

/* Amounts of water have countless units, while those of length and time are nearly all known. */
static inline bool doubts_has_many_units(const Column *column)
{
    return column->topic == TOPIC_DISCHARGE || column->topic == TOPIC_VOLUME ||
           column->topic == TOPIC_AREA;
}

typedef enum {
    DOUBT_NONE,
    DOUBT_NAME,  /* it reads as a word, as in Q_Thames */
    DOUBT_SHORT, /* it may be an abbreviation of anything */
    DOUBT_UNIT,  /* it is built as units are */
} Doubt;

/* How much a word that is no known unit looks like one for the column. */
Doubt doubts_of_word(Span word, const Column *column);

/* The word after a heading's first that looks most like an unknown unit; or nothing. */
Span doubts_suffix(Span heading, const Column *column);

#endif
