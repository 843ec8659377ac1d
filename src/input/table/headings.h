/* What the heading of a column says: which quantity it is, and in which unit. */
#ifndef AMERTA_INPUT_TABLE_HEADINGS_H
#define AMERTA_INPUT_TABLE_HEADINGS_H

#include "input/table/table_form.h"

/* How well a heading names a column. Of several headings, the best is taken. */
typedef enum {
    MATCH_NONE,
    MATCH_WORD,      /* one of its words does, as in "Q_in" or "Mean daily flow" */
    MATCH_CONVERTED, /* a name or an alias, with a suffix for a unit that is not SI */
    MATCH_ALIAS,
    MATCH_NAME,
} Match;

Match heading_match(Span heading, const Column *column);

/* The same, but never MATCH_WORD, and far quicker. */
Match heading_match_name(Span heading, const Column *column);

/* Whether a word of the heading, outside its brackets, is one of `words`. */
bool heading_has_word(Span heading, const char *words);

/* Whether the heading is about anything but the column's topic. */
bool heading_is_foreign(Span heading, const Column *column);

/* Whether the heading is that of a flag or an error beside the values. */
bool heading_is_flag(Span heading);

/* Whether the heading says that the values are means. */
bool heading_is_mean(Span heading);

/* The quantity that a word of the heading names, if any. */
Topic heading_topic(Span heading);

/* What the cells below a heading such as "site_no", "Parameter" or "unit" say of their rows. */
typedef enum { LABEL_NONE, LABEL_PLACE, LABEL_QUANTITY, LABEL_UNIT } LabelKind;

LabelKind heading_label_kind(Span heading, bool is_over_text);

/* The "Date" of "Date.1" or "Date 2". */
Span heading_unnumbered(Span heading);

/* Whether `pick` is the heading but for its unit, or a USGS parameter code in it. */
bool heading_starts_with(Span heading, Span pick);

/* The unit that the heading states for this column, as in "x (ft)", "x_ft" or "Flow in cfs"; empty
 * if there is none. It need not fit the column if it is in brackets or cannot be a plain word. */
Span heading_unit(Span heading, const Column *column);

/* One `unit` in SI, and its kind, if it fits the column; else 0. */
double column_scale(const Column *column, Span unit, Unit *kind);
bool column_takes(const Column *column, Span unit);

#endif
