/* Turns the entries of a HEC-RAS cross-section into its shape. */
#ifndef AMERTA_INPUT_SURVEY_HEC_RAS_SHAPE_H
#define AMERTA_INPUT_SURVEY_HEC_RAS_SHAPE_H

#include "input/survey/hec_ras_lines.h"

enum { RAS_GROUND, RAS_ROUGHNESS, RAS_INEFFECTIVE, RAS_OBSTRUCTIONS, RAS_ARRAYS };

/* In the file's unit. */
typedef struct {
    RasArray arrays[RAS_ARRAYS];
    bool permanent[MAX_SECTION_BLOCKS]; /* for each ineffective area */
    bool roughness_unusable;            /* the values of #Mann are not plain Manning's n */
    double bank[SIDES];
    size_t bank_line;
    struct {
        double station, level; /* NAN for no levee, and for one that is the ground itself */
    } levee[SIDES];
} RasSection;

/* `found` has ground and banks. */
void ras_make_shape(SurveyReader *reader, const RasSection *found, double composite_slope,
                    SurveyedSection *section);

#endif
