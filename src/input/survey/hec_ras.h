/* HEC-RAS's geometry file (.g01 and so on), and the unit in the project file beside it. */
#ifndef AMERTA_INPUT_SURVEY_HEC_RAS_H
#define AMERTA_INPUT_SURVEY_HEC_RAS_H

#include "input/survey/survey_reader.h"

bool hec_ras_recognises(Span text);
void hec_ras_read(SurveyReader *reader, Span text);

#endif
