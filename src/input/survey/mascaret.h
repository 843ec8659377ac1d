/* MASCARET's geometry, .geo or .georef: "PROFIL reach name x", then rows "y z B|T". */
#ifndef AMERTA_INPUT_SURVEY_MASCARET_H
#define AMERTA_INPUT_SURVEY_MASCARET_H

#include "input/survey/survey_reader.h"

bool mascaret_recognises(Span text);
void mascaret_read(SurveyReader *reader, Span text);

#endif
