/* A river's cross-sections and crossings, as read from a file. */
#ifndef AMERTA_INPUT_SURVEY_SURVEY_H
#define AMERTA_INPUT_SURVEY_SURVEY_H

#include <stdint.h>

#include "base/text.h"
#include "numerics/structure/crossing.h"

typedef enum { SURVEY_TABLE, SURVEY_HEC_RAS, SURVEY_MASCARET } SurveyFormat;

/* The greatest survey that is accepted. docs/surveys.md states these. */
enum { MAX_SECTIONS = 200000, MAX_SECTION_POINTS = 20000, MAX_SECTION_BLOCKS = 100 };

/* Of one crossing: its piers, its abutments, its groups of culverts or of gates, and the barrels or
 * gates of a group. */
enum { MAX_CROSSING_PARTS = 1000 };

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
    size_t reach;                /* its place in the survey's `reaches` */
    /* From here to the next section. */
    double contraction, expansion; /* the shares of a change in velocity head that are lost */
    double overbank_length[SIDES]; /* m; NAN if the file gives none */
} SurveyedSection;

typedef struct {
    Crossing shape;
    double x;       /* the middle of its deck, strictly between its two sections */
    size_t section; /* the one above it. No other crossing has the same. */
    char station[STATION_BYTES];
    size_t line;
} SurveyedCrossing;

/* As printable UTF-8; "" where the format has no such name. */
typedef struct {
    char *river, *reach;
} ReachName;

/* Starts as {0}. */
typedef struct {
    SurveyFormat format;
    ReachName *reaches; /* those that were taken, from upstream; none for a plain table */
    size_t reach_count;
    bool in_feet; /* the file is; the sections are not */
    SurveyedSection *sections;
    size_t count;
    SurveyedCrossing *crossings; /* from upstream; none unless they were asked for */
    size_t crossing_count;
    MapPoint *river; /* the lines of those reaches on the map, end to end; without offsets */
    size_t river_count;
    /* All that is not modelled, of which the warnings may hold only a part: a line with a kind,
     * then one with its places, and so on. A kind may come again. */
    Text omissions;
} Survey;

/* The ground under one end of a deck, with its crossing's name. It shares that ground's memory. */
SurveyedSection crossing_ground(const SurveyedCrossing *crossing, Side side);

/* What a case uses of a survey, besides the shapes of its sections. */
typedef struct {
    bool crossings, transition_losses, overbank_lengths;
} SurveyExtras;

/* The checksum of every number that decides a result. Stored files hold it. */
uint64_t survey_checksum(const Survey *survey, SurveyExtras used);

/* How far an offset lies from the section's first point, towards its last. */
double section_across(const CrossSection *shape, double offset);

/* Whether the file gives a section a line on the map; and whether it does for two or more. */
bool section_is_placed(const SurveyedSection *section);
bool survey_has_map(const Survey *survey);

void survey_free(Survey *survey);

#endif
