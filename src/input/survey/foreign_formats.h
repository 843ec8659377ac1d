/* The surveys of programs whose files are not read. */
#ifndef AMERTA_INPUT_SURVEY_FOREIGN_FORMATS_H
#define AMERTA_INPUT_SURVEY_FOREIGN_FORMATS_H

#include "input/survey/survey_reader.h"

/* Whether `text` is one of them. If so, reports which, and how to make a table of it. */
bool foreign_format_refused(SurveyReader *reader, Span text);

#endif
