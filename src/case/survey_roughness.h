/* The roughness of a surveyed river, from its file and from the keys that replace it. */
#ifndef AMERTA_CASE_SURVEY_ROUGHNESS_H
#define AMERTA_CASE_SURVEY_ROUGHNESS_H

#include "case/validation.h"

/* Settles the friction law, and gives each point of the survey its roughness in that law's unit.
 * Fills the case's roughness only if that key is given. False after an error. */
bool resolve_survey_roughness(Resolver *r);

#endif
