#include "input/units.h"

#include <string.h>

enum { LONGEST_UNIT = 32 };

#define PER_METRE_SPELLINGS "m2/s m2s-1 m2s m2/sec m3/s/m"

/* Spellings are as `simplify` leaves them. */
static const struct {
    const char *name, *spellings;
} UNITS[UNIT_COUNT] = {
    [UNIT_METRE] = {"m", "m metre metres meter meters masl mamsl mmsl maod mod mad mahd mnap"},
    [UNIT_SECOND] = {"s", "s sec secs second seconds"},
    [UNIT_METRE_PER_SECOND] = {"m/s", "m/s ms-1 ms m/sec mps"},
    [UNIT_SQUARE_METRE_PER_SECOND] = {"m2/s", PER_METRE_SPELLINGS},
    [UNIT_DISCHARGE] = {"m3/s", "m3/s m3s-1 m3s m3/sec cms cumec cumecs"},
    [UNIT_DISCHARGE_PER_METRE] = {"m2/s", PER_METRE_SPELLINGS},
    [UNIT_ROUGHNESS] = {"SI units", "- 1 si n c f manning manningn chezy darcy s/m1/3 sm-1/3 "
                                    "m-1/3s m1/2/s m1/2s-1 m05/s 1/s s-1"},
    [UNIT_FOREIGN] = {"", "ft feet foot in inch inches yd mi mile miles km cm mm min mins minutes "
                          "h hr hrs hour hours d day days cfs ft3/s ft/s fps l/s lps m3/h km/h "
                          "cm/s mm/s mm/h mmh mm/hr mmhr mm/d mm/day in/h in/hr"},
};

/* Writes `text` without brackets, spaces and signs of powers and products: "m³·s⁻¹" as "m3s-1". */
static Span simplify(Span text, char simple[LONGEST_UNIT])
{
    static const struct {
        const char *from;
        char to;
    } SIGNS[] = {{"\u00b9", '1'}, {"\u00b2", '2'}, {"\u00b3", '3'}, {"\u207b", '-'},
                 {"\u2212", '-'}, {"\u2013", '-'}, {"\u00b7", '*'}};
    size_t length = 0;
    while (!span_empty(text) && length < LONGEST_UNIT) {
        size_t sign = 0;
        while (sign < COUNT_OF(SIGNS) && !span_take(&text, SIGNS[sign].from)) {
            sign++;
        }
        const char *c = sign < COUNT_OF(SIGNS) ? &SIGNS[sign].to : text.begin++;
        if (!strchr(" \t()[]{}^*._", *c)) {
            simple[length++] = *c;
        }
    }
    return (Span){simple, simple + length};
}

bool unit_is(Span text, Unit unit)
{
    char simple[LONGEST_UNIT] = "";
    return span_index(simplify(text, simple), UNITS[unit].spellings) >= 0;
}

bool unit_known(Span text)
{
    for (Unit unit = 0; unit < UNIT_COUNT; unit++) {
        if (unit_is(text, unit)) {
            return true;
        }
    }
    return false;
}

void unit_check(Span stated, Unit expected, Place place, Faults *faults)
{
    if (span_empty(stated) || span_is(stated, "-") || unit_is(stated, expected)) {
        return;
    }
    if (expected == UNIT_DISCHARGE_PER_METRE && unit_is(stated, UNIT_DISCHARGE)) {
        faults_warn(faults, place,
                    "the header says m3/s, but the channel has no width, so the values are taken "
                    "per metre of width; give a width if they are totals");
        return;
    }
    faults_error(faults, place, "the unit is '%s', but must be %s; convert the column to that",
                 span_excerpt(stated).text, UNITS[expected].name);
}
