/* Reads a survey in any of its formats, which is known by the content. */
#ifndef AMERTA_INPUT_SURVEY_SURVEY_FILE_H
#define AMERTA_INPUT_SURVEY_SURVEY_FILE_H

#include "input/survey/survey_reader.h"

/* Reads the decoded `text` of the file request->path. On success there are at least two sections,
 * x never decreases and ends above where it starts, and each section has a width. On failure the
 * survey is empty and `faults` says why. */
bool survey_read(Span text, const SurveyRequest *request, Survey *survey, Faults *faults);

#endif
