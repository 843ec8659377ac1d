/* A survey as a table, with a row for each point. */
#ifndef AMERTA_INPUT_SURVEY_SURVEY_TABLE_H
#define AMERTA_INPUT_SURVEY_SURVEY_TABLE_H

#include "input/survey/survey_reader.h"

void survey_table_read(SurveyReader *reader, Span text);

#endif
