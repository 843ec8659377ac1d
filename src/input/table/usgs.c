#include "input/table/usgs.h"

#include <string.h>

enum { CODE_DIGITS = 5 };

static const struct {
    const char *codes, *meaning;
} PARAMETERS[] = {
    {"00060 00061 72137", "discharge (cfs)"},
    {"30208", "discharge (m3/s)"},
    {"00065 00062 62614 62615 62619 62620 63160 72020", "level (ft)"},
    {"30207", "level (m)"},
    {"00045", "rain (in)"},
    {"00054", "volume (acre-ft)"},
};

static Span take_digits(Span *rest)
{
    while (!span_empty(*rest) && !is_digit(*rest->begin)) {
        rest->begin++;
    }
    const char *begin = rest->begin;
    span_skip(rest, "0123456789");
    return (Span){begin, rest->begin};
}

bool usgs_is_code(Span text)
{
    return span_length(text) == CODE_DIGITS && span_length(take_digits(&text)) == CODE_DIGITS;
}

static Span meaning_of(Span code)
{
    for (size_t i = 0; i < COUNT_OF(PARAMETERS); i++) {
        if (span_index(code, PARAMETERS[i].codes) >= 0) {
            return span_of(PARAMETERS[i].meaning);
        }
    }
    return span_of("");
}

UsgsCodes usgs_codes(Span heading)
{
    UsgsCodes codes = {span_of(""), span_of("")};
    Span series = span_take_until(&heading, '_');
    Span code = series;
    if (!usgs_is_code(series) || *series.begin != '0') {
        /* The number of the series comes first, and R puts an X before a digit. */
        code = span_take_until(&heading, '_');
        span_take(&series, "X");
        span_skip(&series, "0123456789");
        code = span_empty(series) ? code : series;
    }
    if (usgs_is_code(code)) {
        const Span next = span_take_until(&heading, '_');
        codes = (UsgsCodes){code, usgs_is_code(next) ? next : codes.statistic};
    }
    return codes;
}

Span usgs_meaning(Span heading)
{
    if (span_length(heading) == strlen("DEP") && memcmp(heading.begin, "DEP", strlen("DEP")) == 0) {
        return span_of("discharge (cfs)");
    }
    if (span_is(heading, "indep")) {
        return span_of("level (ft)");
    }
    const UsgsCodes codes = usgs_codes(heading);
    Span meaning = meaning_of(codes.parameter);
    /* The number of a series may look like a known code, when the code after it is not known. */
    const bool is_settled = !span_empty(codes.parameter) && !span_is(codes.parameter, "00003");
    for (Span rest = heading; !is_settled && span_empty(meaning) && !span_empty(rest);) {
        meaning = meaning_of(take_digits(&rest));
    }
    return meaning;
}

Span usgs_field(Span above, const char *record, const char *field)
{
    while (!span_empty(above)) {
        Span line = span_take_until(&above, '\n');
        span_skip(&line, "\"# ");
        if (!span_take(&line, "//") || !span_is(span_take_word(&line), record)) {
            continue;
        }
        while (!span_empty(line)) {
            const Span name = span_trim(span_take_until(&line, '='));
            /* A spreadsheet doubles the quotation marks. */
            const Span value =
                span_skip(&line, "\"") ? span_take_until(&line, '"') : span_take_word(&line);
            span_skip(&line, "\"");
            if (span_is(name, field)) {
                return span_trim(value);
            }
        }
    }
    return span_of("");
}
