#include "input/units.h"

#include <math.h>
#include <string.h>

enum { LONGEST_UNIT = 48, MOST_DIVISORS = 2 };

/* A spelling of this many letters is a word, and an s after it makes a plural. */
enum { SHORTEST_WORD = 4 };

/* A size in SI, with its powers of length and time. */
typedef struct {
    double scale;
    int length, time;
} Measure;

#define FOOT 0.3048
#define CUBIC_FOOT (FOOT * FOOT * FOOT)
#define ACRE (43560 * FOOT * FOOT)
#define US_GALLON 0.003785411784
#define DAY 86400.0

/* Every unit is one of these, perhaps to a power, and perhaps divided by others. Spellings are as
 * `simplify` leaves them. One with two meanings, as "ms" has, takes that of the kind asked for. */
static const struct {
    const char *spellings;
    Measure measure;
} SIMPLE_UNITS[] = {
    {"m metre metres meter meters mtr", {1, 1, 0}},
    {"km kilometre kilometres kilometer kilometers", {1e3, 1, 0}},
    {"hm", {1e2, 1, 0}},
    {"dm", {0.1, 1, 0}},
    {"cm centimetre centimetres centimeter centimeters", {1e-2, 1, 0}},
    {"mm millimetre millimetres millimeter millimeters kg/m2 kgm-2", {1e-3, 1, 0}},
    {"ft foot feet", {FOOT, 1, 0}},
    {"usft ftus ussurveyfoot ussurveyfeet", {1200.0 / 3937, 1, 0}},
    {"in ins inch inches", {0.0254, 1, 0}},
    {"yd yard yards", {3 * FOOT, 1, 0}},
    {"mi mile miles", {5280 * FOOT, 1, 0}},

    {"s sec secs second seconds seconde secondes", {1, 0, 1}},
    {"ms msec millisecond milliseconds", {1e-3, 0, 1}},
    {"min mins mn minute minutes", {60, 0, 1}},
    {"h hr hrs hour hours heure heures std", {3600, 0, 1}},
    {"d day days j jour jours", {DAY, 0, 1}},
    {"wk week weeks", {7 * DAY, 0, 1}},
    {"yr year years", {365.25 * DAY, 0, 1}},

    {"ha hectare hectares", {1e4, 2, 0}},
    {"ac acre acres", {ACRE, 2, 0}},
    {"sf", {FOOT * FOOT, 2, 0}},

    {"l litre litres liter liters", {1e-3, 3, 0}},
    {"cc", {1e-6, 3, 0}},
    {"ml megalitre megalitres tcm dam3", {1e3, 3, 0}},
    {"gl gigalitre gigalitres mcm", {1e6, 3, 0}},
    {"kl kilolitre kilolitres", {1, 3, 0}},
    {"ha-m", {1e4, 3, 0}},
    {"bcm", {1e9, 3, 0}},
    {"cf", {CUBIC_FOOT, 3, 0}},
    {"gal gallon gallons", {US_GALLON, 3, 0}},
    {"af acft ac-ft acreft acre-ft acrefoot acre-foot acrefeet acre-feet", {ACRE * FOOT, 3, 0}},
    {"taf kaf", {1e3 * ACRE * FOOT, 3, 0}},
    {"maf", {1e6 * ACRE * FOOT, 3, 0}},

    {"cms cumec cumecs", {1, 3, -1}},
    {"cfs cusec cusecs", {CUBIC_FOOT, 3, -1}},
    {"kcfs", {1e3 * CUBIC_FOOT, 3, -1}},
    {"gpm", {US_GALLON / 60, 3, -1}},
    {"mgd", {1e6 * US_GALLON / DAY, 3, -1}},

    {"fps", {FOOT, 1, -1}},
    {"mph", {5280 * FOOT / 3600, 1, -1}},
    {"kph", {1e3 / 3600, 1, -1}},
    {"kn knot knots", {1852.0 / 3600, 1, -1}},

    {"% percent pct", {1e-2, 0, 0}},
    {"\u2030 permille permil", {1e-3, 0, 0}},
};

/* What may stand before a unit: a multiple, or a power. */
static const struct {
    const char *spellings;
    double multiple;
    int power;
} PREFIXES[] = {
    {"1000 x1000 103 x103 1e3 thousand thousandsof", 1e3, 0},
    {"106 x106 1e6 million millionsof mio", 1e6, 0},
    {"109 x109 1e9 billion billionsof", 1e9, 0},
    {"square sq", 1, 2},
    {"cubic cu", 1, 3},
};

/* The vertical datums that may follow a length, perhaps with their year; and words before any. */
static const char DATUMS[] = "navd ngvd igld cgvd nzvd egm wgs msl amsl asl aod od odn ad ahd acd "
                             "cd nap +nap taw ngf ngf-ign "
                             "ngfign ign nn nhn +nn +nhn snm slm mllw mlw mhw lat gsc rl datum";
static const char ABOVE[] = "above abv \u00fc ueber";

static const struct {
    const char *name, *kind;
    int length, time;
} UNITS[UNIT_COUNT] = {
    [UNIT_NUMBER] = {"", "a plain number, without a unit", 0, 0},
    [UNIT_METRE] = {"m", "a length, as in m, km or ft", 1, 0},
    [UNIT_SQUARE_METRE] = {"m2", "an area, as in m2, ha, km2 or acre", 2, 0},
    [UNIT_CUBIC_METRE] = {"m3", "a volume, as in m3, hm3, ML or acre-ft", 3, 0},
    [UNIT_SECOND] = {"s", "a time, as in s, min, h or d", 0, 1},
    [UNIT_METRE_PER_SECOND] = {"m/s", "a velocity, as in m/s or ft/s", 1, -1},
    [UNIT_RAIN] = {"m/s", "a rate of rain, as in mm/h, in/h or m/s", 1, -1},
    [UNIT_ACCELERATION] = {"m/s2", "an acceleration, as in m/s2 or ft/s2", 1, -2},
    [UNIT_SQUARE_METRE_PER_SECOND] = {"m2/s", "a discharge per width, as in m2/s or cfs/ft", 2, -1},
    [UNIT_DISCHARGE] = {"m3/s", "a discharge, as in m3/s, l/s or cfs", 3, -1},
    [UNIT_DISCHARGE_PER_METRE] = {"m2/s",
                                  "a discharge: m2/s in a wide channel, or m3/s with a width", 2,
                                  -1},
    [UNIT_SLOPE] = {"", "a slope, as in m/m, m/km or %", 0, 0},
    [UNIT_BANK_SLOPE] = {"", "left out; write horizontal per vertical, as 2 or 2H:1V", 0, 0},
    [UNIT_ROUGHNESS] = {"", "the friction law's own, in SI", 0, 0},
    [UNIT_TEXT] = {"", "left out", 0, 0},
};

static const char ROUGHNESS_SPELLINGS[] =
    "1 si n c f k manning manningn chezy darcy strickler s/m1/3 sm-1/3 "
    "m-1/3s m1/2/s m1/2s-1 m05/s 1/s /s s-1 m1/3/s m1/3s-1";

/* Writes `text` without brackets, spaces and signs of powers and products: "m³·s⁻¹" as "m3s-1".
 * Letter case and spaces are lost, so what depends on them is respelt: "k m3" must not become cubic
 * kilometres, nor "litre s" litres. Empty if it is too long. */
static Span simplify(Span text, char simple[LONGEST_UNIT])
{
    static const char *const SIGNS[][2] = {
        {"\u00b9", "1"}, {"\u00b2", "2"}, {"\u00b3", "3"},     {"\u2076", "6"}, {"\u2079", "9"},
        {"M m3", "mcm"}, {"M_m3", "mcm"}, {"k m3", "?"},       {"k_m3", "?"},   {"K m3", "?"},
        {"\u207b", "-"}, {"\u2212", "-"}, {"\u2013", "-"},     {"\u00b7", ""},  {"\u22c5", ""},
        {"\u00d7", "x"}, {"Mm3", "mcm"},  {"Mm\u00b3", "mcm"}, {"Mm^3", "mcm"}, {"MM3", "mcm"},
        {"mL", "cc"},    {"Mm2", "?"},    {"Mm\u00b2", "?"}};
    size_t length = 0;
    while (!span_empty(text)) {
        size_t sign =
            (unsigned char)*text.begin > '~' || strchr("kKmM", *text.begin) ? 0 : COUNT_OF(SIGNS);
        while (sign < COUNT_OF(SIGNS) && !span_take(&text, SIGNS[sign][0])) {
            sign++;
        }
        Span part =
            sign < COUNT_OF(SIGNS) ? span_of(SIGNS[sign][1]) : (Span){text.begin, text.begin + 1};
        text.begin += sign == COUNT_OF(SIGNS);
        if (length >= SHORTEST_WORD && is_letter(simple[length - 1]) && span_is(text, "s") &&
            strchr(" _.", *part.begin)) {
            part = span_of("sec");
            text.begin++;
        }
        for (const char *c = part.begin; c < part.end; c++) {
            if (length == LONGEST_UNIT) {
                return span_of("");
            }
            if (!strchr(" \t()[]{}^*._,", *c)) {
                simple[length++] = ascii_lower(*c);
            }
        }
    }
    return (Span){simple, simple + length};
}

/* Takes the next of `spellings` that `text` starts with, and gives what follows it there. */
static bool next_start(const char **spellings, Span text, Span *rest)
{
    while (**spellings && !span_empty(text)) {
        const char *word = *spellings;
        const char *space = strchrnul(word, ' ');
        const size_t length = (size_t)(space - word);
        *spellings = space + (*space == ' ');
        if (*word == *text.begin && length <= span_length(text) &&
            memcmp(word, text.begin, length) == 0) {
            *rest = (Span){text.begin + length, text.end};
            return true;
        }
    }
    return false;
}

static Measure times_power(Measure measure, Measure factor, int power)
{
    for (int i = 0; i < (power < 0 ? -power : power); i++) {
        measure.scale = power < 0 ? measure.scale / factor.scale : measure.scale * factor.scale;
    }
    return (Measure){measure.scale, measure.length + power * factor.length,
                     measure.time + power * factor.time};
}

/* Takes the 2 or 3 of a power, or gives `otherwise`. */
static int take_power(Span *rest, int otherwise)
{
    return span_take(rest, "2") ? 2 : span_take(rest, "3") ? 3 : otherwise;
}

static bool is_datum(Span text)
{
    const char *above = ABOVE;
    Span rest;
    if (next_start(&above, text, &rest)) {
        return true;
    }
    while (!span_empty(text) && (is_digit(text.end[-1]) || text.end[-1] == '-')) {
        text.end--;
    }
    return span_index(text, DATUMS) >= 0;
}

/* The scale, if `rest` divides `so_far` down to `unit`: as "/s", "per15min", "s-1" or, for a time,
 * just "s". Else 0. */
static double with_divisors(Measure so_far, Span rest, Unit unit, int divisors_left)
{
    Span after;
    if (so_far.length == UNITS[unit].length && so_far.time == UNITS[unit].time &&
        (span_empty(rest) ||
         (unit == UNIT_METRE && divisors_left == MOST_DIVISORS && is_datum(rest)))) {
        return so_far.scale;
    }
    const bool marked = span_take(&rest, "/") || span_take(&rest, "per") || span_take(&rest, "p");
    double count = 0;
    for (; marked && !span_empty(rest) && is_digit(*rest.begin); rest.begin++) {
        count = 10 * count + (*rest.begin - '0');
    }
    so_far.scale /= count > 0 ? count : 1;
    double scale = 0;
    for (size_t i = 0; i < COUNT_OF(SIMPLE_UNITS) && divisors_left > 0 && scale == 0; i++) {
        const Measure divisor = SIMPLE_UNITS[i].measure;
        for (const char *spellings = SIMPLE_UNITS[i].spellings;
             scale == 0 && next_start(&spellings, rest, &after);) {
            const bool negative = span_take(&after, "-");
            const int power =
                negative && span_take(&after, "1") ? 1 : take_power(&after, !negative);
            if (power > 0 && (marked || negative ||
                              (divisor.length == 0 && divisor.time == 1 && divisor.scale >= 1))) {
                scale = with_divisors(times_power(so_far, divisor, -power), after, unit,
                                      divisors_left - 1);
            }
        }
    }
    return scale;
}

/* A whole spelling goes before any that it starts with, so "mph" is not metres per hour. */
static double compound_scale(Span text, int power, Unit unit)
{
    double scale = 0;
    size_t least_left = LONGEST_UNIT;
    for (size_t i = 0; i < COUNT_OF(SIMPLE_UNITS); i++) {
        const Measure simple = SIMPLE_UNITS[i].measure;
        const bool is_length = simple.length == 1 && simple.time == 0;
        Span rest;
        for (const char *spellings = SIMPLE_UNITS[i].spellings;
             (is_length || power == 1) && next_start(&spellings, text, &rest);) {
            const size_t left = span_length(rest);
            const Measure first =
                times_power((Measure){1, 0, 0}, simple, is_length ? take_power(&rest, power) : 1);
            const bool is_time_over_time = simple.length == 0 && !span_empty(rest);
            const bool is_plural =
                left == 1 && span_is(rest, "s") && span_length(text) > SHORTEST_WORD;
            const double found = left < least_left && !is_time_over_time && !is_plural
                                     ? with_divisors(first, rest, unit, MOST_DIVISORS)
                                     : 0;
            scale = found > 0 ? found : scale;
            least_left = found > 0 ? left : least_left;
        }
    }
    return scale;
}

/* A multiple may stand before a power, as in "million cubic metres". */
static double prefixed_scale(Span simple, Unit unit, bool may_multiply)
{
    double scale = compound_scale(simple, 1, unit);
    for (size_t i = 0; i < COUNT_OF(PREFIXES) && scale == 0; i++) {
        Span rest;
        for (const char *spellings = PREFIXES[i].spellings;
             scale == 0 && next_start(&spellings, simple, &rest);) {
            if (PREFIXES[i].power > 0) {
                scale = compound_scale(rest, PREFIXES[i].power, unit);
            } else if (may_multiply) {
                scale = PREFIXES[i].multiple * prefixed_scale(rest, unit, false);
            }
        }
    }
    return scale;
}

static double scale_of(Span simple, Unit unit)
{
    if (unit == UNIT_ROUGHNESS) {
        return span_index(simple, ROUGHNESS_SPELLINGS) >= 0;
    }
    /* Nobody measures a river in cubic millimetres: that is Mm3 which has lost its capital. */
    if (unit == UNIT_NUMBER || unit == UNIT_BANK_SLOPE || unit == UNIT_TEXT ||
        span_take(&(Span){simple.begin, simple.end}, "mm3")) {
        return 0;
    }
    if (span_index(simple, "thousands millions billions") >= 0) {
        return 0; /* These are no multiples of the second. */
    }
    return prefixed_scale(simple, unit, true);
}

double unit_scale(Span text, Unit unit)
{
    char letters[LONGEST_UNIT] = "";
    return scale_of(simplify(text, letters), unit);
}

bool unit_known(Span text)
{
    char letters[LONGEST_UNIT] = "";
    const Span simple = simplify(text, letters);
    for (Unit unit = 0; unit < UNIT_COUNT; unit++) {
        if (unit != UNIT_ROUGHNESS && scale_of(simple, unit) > 0) {
            return true;
        }
    }
    return false;
}

bool unit_has_datum(Span text)
{
    char letters[LONGEST_UNIT] = "";
    Span simple = simplify(text, letters);
    return (span_take(&simple, "m") || span_take(&simple, "ft")) && is_datum(simple) &&
           !span_take(&simple, "ab"); /* "m above" may be above the bed. */
}

bool unit_is_blank(Span text)
{
    char letters[LONGEST_UNIT] = "";
    return span_empty(text) || span_index(simplify(text, letters), "- -- si") >= 0;
}

double unit_check(Span stated, Unit expected, Place place, Faults *faults)
{
    double scale = unit_is_blank(stated) ? 1 : unit_scale(stated, expected);
    if (scale == 0 && expected == UNIT_DISCHARGE_PER_METRE) {
        scale = unit_scale(stated, UNIT_DISCHARGE);
        if (scale > 0) {
            faults_warn(faults, place,
                        "the unit is %s, but the channel has no width, so the values are taken "
                        "per metre of width; give a width if they are totals",
                        span_excerpt(stated).text);
        }
    }
    if (scale == 0) {
        faults_error(faults, place, "the unit is '%s', %s must be %s", span_excerpt(stated).text,
                     unit_known(stated) ? "but" : "which is not known; it", UNITS[expected].kind);
    }
    return scale;
}

double unit_convert(double value, double scale)
{
    const double product = value * scale;
    double shift = 1; /* exact, as is every power of ten up to 1e22 */
    while (fabs(product) * shift < 1e14 && shift < 1e22) {
        shift *= 10;
    }
    const bool can_round = fabs(product) * shift >= 1e14 && fabs(product) < 1e15;
    return scale != 1 && can_round ? nearbyint(product * shift) / shift : product;
}

const char *unit_name(Unit unit)
{
    return UNITS[unit].name;
}
