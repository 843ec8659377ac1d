/* A reach's cross-sections, as read from a file. */
#ifndef AMERTA_INPUT_SURVEY_SURVEY_H
#define AMERTA_INPUT_SURVEY_SURVEY_H

#include <stdint.h>

#include "numerics/section/cross_section.h"

typedef enum { SURVEY_TABLE, SURVEY_HEC_RAS, SURVEY_MASCARET } SurveyFormat;

/* The greatest survey that is accepted. docs/surveys.md states these. */
enum { MAX_SECTIONS = 200000, MAX_SECTION_POINTS = 20000, MAX_SECTION_BLOCKS = 100 };

enum { STATION_BYTES = 48 };

/* Where an offset, in m, lies on the map. The coordinates are in the unit of their own system. */
typedef struct {
    double offset, easting, northing;
} MapPoint;

typedef struct {
    CrossSection shape;          /* in m */
    char station[STATION_BYTES]; /* its label in the file, as printable UTF-8; or "" */
    size_t line;                 /* where it starts in the file */
    MapPoint *map;               /* its line, from left to right; no result depends on it */
    size_t map_count;            /* 0 if the file does not place it */
} SurveyedSection;

/* Starts as {0}. */
typedef struct {
    SurveyFormat format;
    char *reach;  /* the name of the reach that was taken, or NULL */
    bool in_feet; /* the file is; the sections are not */
    SurveyedSection *sections;
    size_t count;
} Survey;

/* The checksum of every number that decides a result. Stored files hold it. */
uint64_t survey_checksum(const Survey *survey);

void survey_free(Survey *survey);

#endif
