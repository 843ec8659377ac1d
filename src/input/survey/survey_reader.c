#include "input/survey/survey_reader.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static const double METRES_PER_FOOT = 0.3048;
enum { SENTENCE_BYTES = 1024 };

bool reader_ok(const SurveyReader *reader)
{
    return reader->faults->errors.count == reader->earlier_errors && !reader->faults->out_of_memory;
}

Place reader_place(const SurveyReader *reader, size_t line)
{
    return (Place){reader->request->path, line, NULL};
}

bool reader_error(SurveyReader *reader, size_t line, const char *format, ...)
{
    char sentence[SENTENCE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    faults_error(reader->faults, reader_place(reader, line), "%s", sentence);
    return false;
}

bool reader_number(SurveyReader *reader, size_t line, Span text, const char *what, double *value)
{
    text = span_trim(text);
    if (span_empty(text)) {
        return reader_error(reader, line, "%s is missing; fill it in", what);
    }
    const Number number = number_scan(text);
    if (number.form != NUMBER_OK) {
        return reader_error(reader, line, "%s is '%s', which is not a number; correct it", what,
                            span_excerpt(text).text);
    }
    *value = number.value;
    return true;
}

double reader_scale(const SurveyReader *reader)
{
    return reader->survey->in_feet ? METRES_PER_FOOT : 1;
}

bool reader_allot_points(SurveyReader *reader, SurveyedSection *section, size_t count)
{
    if (count > MAX_SECTION_POINTS) {
        return reader_error(reader, section->line, "%s has more than %d points; thin them out",
                            section_name(section).text, MAX_SECTION_POINTS);
    }
    section->shape.points = malloc((count + 1) * sizeof(GroundPoint));
    return faults_need(reader->faults, section->shape.points) != NULL;
}

SectionName section_name(const SurveyedSection *section)
{
    SectionName name;
    const Word x = number_word(round(section->shape.x * 1000) / 1000);
    if (section->station[0]) {
        snprintf(name.text, sizeof name.text, "the section %s (x = %s m)", section->station,
                 x.text);
    } else {
        snprintf(name.text, sizeof name.text, "the section at x = %s m", x.text);
    }
    return name;
}
