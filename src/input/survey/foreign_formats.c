#include "input/survey/foreign_formats.h"

enum { MARKS = 2, LINES_SEARCHED = 100000 };

static const char FLOOD_MODELLER[] = "a Flood Modeller (ISIS) network";
static const char FROM_FLOOD_MODELLER[] =
    "each RIVER SECTION lists offset, level and Manning's n, and the sum of the distances to the "
    "next section is the chainage";
static const char FROM_TRANSECTS[] =
    "each GR line lists pairs of level and offset, in that order, and the sum of the lengths "
    "between the sections is the chainage";

/* A format has a line that starts with its first mark, and a later one with its second. */
static const struct {
    const char *marks[MARKS], *name, *way_out;
} FORMATS[] = {
    {{"#REVISION#1", "END GENERAL"}, FLOOD_MODELLER, FROM_FLOOD_MODELLER},
    {{"RIVER", "SECTION\n"}, FLOOD_MODELLER, FROM_FLOOD_MODELLER},
    {{"COORDINATES\n", "PROFILE"},
     "a MIKE 11 export of cross-sections",
     "the line above COORDINATES is the chainage, and the rows below PROFILE start with offset "
     "and level, to which DATUM must be added"},
    {{"[TRANSECTS]", "GR"}, "a SWMM file of transects", FROM_TRANSECTS},
    {{"X1", "GR"}, "a file of SWMM transects or HEC-2 cross-sections", FROM_TRANSECTS},
    {{"[CONDUITS]", "[XSECTIONS]"},
     "a SWMM input file",
     "give the points of each conduit's shape, at the sum of the lengths above it"},
    {{"BEGIN HEADER:", "CROSS-SECTION:"},
     "a HEC-RAS GIS exchange file",
     "or else import it into HEC-RAS, and give the geometry file, such as .g01"},
};

/* A mark that ends in a line break is the whole line. */
static bool has_mark(Span line, const char *mark)
{
    Span wanted = span_of(mark);
    const Span words = span_take_until(&wanted, '\n');
    if (span_length(line) < span_length(words) ||
        !span_equal((Span){line.begin, line.begin + span_length(words)}, words)) {
        return false;
    }
    line.begin += span_length(words);
    return span_empty(line) || (!*words.end && is_blank(*line.begin));
}

bool foreign_format_refused(SurveyReader *reader, Span text)
{
    bool has_first[COUNT_OF(FORMATS)] = {false};
    for (size_t number = 0; number < LINES_SEARCHED && !span_empty(text); number++) {
        const Span line = span_trim(span_take_until(&text, '\n'));
        for (size_t i = 0; i < COUNT_OF(FORMATS) && !span_empty(line) && !is_digit(*line.begin);
             i++) {
            has_first[i] |= has_mark(line, FORMATS[i].marks[0]);
            if (has_first[i] && has_mark(line, FORMATS[i].marks[1])) {
                reader_error(reader, 0,
                             "this is %s, which is not read; copy its sections into a table with "
                             "the columns chainage, offset, level: %s",
                             FORMATS[i].name, FORMATS[i].way_out);
                return true;
            }
        }
    }
    return false;
}
