/* What the readers of all the survey formats share. */
#ifndef AMERTA_INPUT_SURVEY_SURVEY_READER_H
#define AMERTA_INPUT_SURVEY_SURVEY_READER_H

#include "input/survey/survey.h"
#include "input/table/table.h"
#include "input/text_file.h"

typedef enum { SURVEY_UNIT_UNSTATED, SURVEY_IN_METRES, SURVEY_IN_FEET } SurveyUnit;

/* Something that the user chose, and where they wrote it. `text` is NULL if they did not. */
typedef struct {
    const char *text;
    Place place;
} SurveyChoice;

typedef struct {
    const char *path;
    FileSource files; /* for the project file beside HEC-RAS's geometry */
    SurveyUnit unit;
    SurveyChoice reach, stations;
    Column roughness; /* of a plain table */
} SurveyRequest;

typedef struct {
    const SurveyRequest *request;
    Survey *survey;
    Faults *faults;
    size_t earlier_errors;
} SurveyReader;

/* The lines of a text that are still to be read. */
typedef struct {
    Span rest;
    size_t number; /* of the last that was taken */
} SurveyLines;

static inline Span lines_take(SurveyLines *lines)
{
    lines->number++;
    return span_take_until(&lines->rest, '\n');
}

bool reader_ok(const SurveyReader *reader);
Place reader_place(const SurveyReader *reader, size_t line);

/* Reports an error in the file, and returns false. */
bool reader_error(SurveyReader *reader, size_t line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Reads `text`, or reports that `what` is missing or is no number. */
bool reader_number(SurveyReader *reader, size_t line, Span text, const char *what, double *value);

/* Metres in the file's unit of length. */
double reader_scale(const SurveyReader *reader);

/* Gives a section room for `count` points, unless that is beyond the limit. */
bool reader_allot_points(SurveyReader *reader, SurveyedSection *section, size_t count);

/* "the section 1520.5* (x = 300 m)", for messages. */
typedef struct {
    char text[STATION_BYTES + 64];
} SectionName;

SectionName section_name(const SurveyedSection *section);

#endif
