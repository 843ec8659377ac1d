#include "input/survey/omissions.h"

#include <string.h>

enum { LISTED_BYTES = 800 }; /* what one warning has room for */

static void report_list(SurveyReader *reader, Omissions *omissions, size_t i)
{
    Text *places = &omissions->lists[i].places;
    reader->faults->out_of_memory |= places->failed;
    faults_warn(reader->faults, reader_place(reader, 0), "not modelled: %s at %s",
                omissions->lists[i].kind.text, text_string(places));
    text_free(places);
    *places = (Text){0};
}

void omissions_add(SurveyReader *reader, Omissions *omissions, const char *kind, Span place)
{
    const Excerpt name = span_excerpt(span_of(kind));
    size_t i = 0;
    while (i < omissions->count && strcmp(omissions->lists[i].kind.text, name.text) != 0) {
        i++;
    }
    if (i == OMISSION_KINDS) {
        omissions_report(reader, omissions);
        i = 0;
    }
    if (i == omissions->count) {
        omissions->lists[omissions->count++].kind = name;
    }
    Text *places = &omissions->lists[i].places;
    if (places->length > LISTED_BYTES) {
        report_list(reader, omissions, i);
    }
    text_add(places, "%s%s", places->length > 0 ? ", " : "", span_excerpt(place).text);
}

void omissions_report(SurveyReader *reader, Omissions *omissions)
{
    for (size_t i = 0; i < omissions->count; i++) {
        report_list(reader, omissions, i);
    }
    omissions->count = 0;
}
