#include "input/table/headings.h"

#include <string.h>

#include "input/table/usgs.h"

enum { LONGEST_NAME = 64, LONGEST_HEADING = 160 };

static const char *const TOPIC_WORDS[TOPIC_COUNT] = {
    [TOPIC_NONE] = "",
    [TOPIC_TIME] = "time date datetime timestamp elapsed temps heure zeit datum uhrzeit fecha hora "
                   "tiempo tempo tijd tanggal waktu jam hh yyyy",
    [TOPIC_POSITION] = "chainage station distance abscissa abscisse pk",
    [TOPIC_BED] = "z zf zb elevation elev bed bottom invert thalweg fond sohle",
    [TOPIC_LEVEL] =
        "level levels lvl stage wl wse wsel eta elevation elev tide height z h w gauge gage "
        "prediction cote niveau hauteur h\u00f6he wasserstand pegel nivel cota livello waterstand "
        "tma",
    [TOPIC_DEPTH] =
        "depth h hauteur profondeur tirant tiefe wassertiefe calado profundidad kedalaman",
    [TOPIC_DISCHARGE] =
        "q qin qout qobs qsim qmean flow flows discharge inflow outflow streamflow runoff release "
        "hydrograph cfs cms cumecs "
        "debit d\u00e9bit abfluss durchfluss zufluss caudal vazao vaz\u00e3o portata afvoer debiet",
    [TOPIC_RAIN] =
        "p rain rainfall precip precipitation prcp prec pcp ppt pr rr intensity hyetograph pluie "
        "pr\u00e9cipitation pr\u00e9cipitations niederschlag regen lluvia "
        "precipitaci\u00f3n chuva pioggia neerslag hujan",
    [TOPIC_VOLUME] = "volume vol stor storage capacity contents inhalt volumen",
    [TOPIC_AREA] = "area fl\u00e4che \u00e1rea",
    [TOPIC_OTHER] = "temperature temp evaporation evap pet velocity speed wind pressure humidity "
                    "conductivity turbidity salinity width",
};

/* A heading that starts with one of these is of something else, as "Battery level" is. */
static const char *const OTHER_THINGS[TOPIC_COUNT] = {
    [TOPIC_BED] = "bank levee water",
    [TOPIC_LEVEL] = "battery energy ground bed depth",
    [TOPIC_VOLUME] = "incremental incr",
};

/* Words that are units, but in a heading more likely something else. */
static const char PLAIN_WORDS[] = "in ins m l ha ac af cf kn cc mi gal gl ml hm dm pct percent";

/* As East Asian keyboards type them. */
static const char WIDE_BRACKETS[] = "\uff08\uff09";

static bool is_word_byte(char c)
{
    return is_letter(c) || ((unsigned char)c > '~' && c != *WIDE_BRACKETS);
}

/* Takes a run of letters, which ends before the capital in "meanFlow"; or a run of digits. */
static Span take_token(Span *rest)
{
    while (!span_empty(*rest) && !is_word_byte(*rest->begin) && !is_digit(*rest->begin)) {
        rest->begin++;
    }
    const char *begin = rest->begin;
    if (!span_skip(rest, "0123456789")) {
        while (!span_empty(*rest) && is_word_byte(*rest->begin) &&
               !(rest->begin > begin && rest->begin[-1] >= 'a' &&
                 ascii_lower(*rest->begin) != *rest->begin)) {
            rest->begin++;
        }
    }
    return (Span){begin, rest->begin};
}

static Span before_brackets(Span heading)
{
    const char *end = heading.begin;
    while (end < heading.end && !strchr("([", *end)) {
        end++;
    }
    return span_trim((Span){heading.begin, end});
}

/* A single letter counts only at the start: further on it is a part of a unit. */
bool heading_has_word(Span heading, const char *words)
{
    Span rest = span_length(heading) <= LONGEST_HEADING ? before_brackets(heading) : span_of("");
    while (!span_empty(rest)) {
        const Span token = take_token(&rest);
        if ((span_length(token) > 1 || token.begin == heading.begin) &&
            span_index(token, words) >= 0) {
            return true;
        }
    }
    return false;
}

bool heading_is_flag(Span heading)
{
    return heading_has_word(heading,
                            "cd flag flags code quality qual qualifier qc status symbol sym grade "
                            "approval error sigma uncertainty id no number unit units");
}

/* A level above mean sea level is no mean. */
bool heading_is_mean(Span heading)
{
    return heading_has_word(heading, "mean average avg moyen moyenne mittel mittelwert tagesmittel "
                                     "tagesmittelwert medio promedio") &&
           !heading_has_word(heading, "sea above");
}

static Span plain_meaning(Span heading)
{
    const Span meaning = span_length(heading) <= LONGEST_HEADING
                             ? usgs_meaning(before_brackets(heading))
                             : span_of("");
    return span_empty(meaning) || heading_is_flag(heading) ? heading : meaning;
}

Topic heading_topic(Span heading)
{
    heading = plain_meaning(heading);
    for (Topic topic = TOPIC_COUNT - 1; topic >= TOPIC_BED; topic--) {
        if (heading_has_word(heading, TOPIC_WORDS[topic])) {
            return topic;
        }
    }
    return TOPIC_NONE;
}

LabelKind heading_label_kind(Span heading, bool is_over_text)
{
    static const char *const WORDS[] = {
        [LABEL_NONE] = "id code cd no nr num number name nm type label description of reference "
                       "short observed monitoring time ts hydro",
        [LABEL_PLACE] = "site station location series scenario member ensemble stn "
                        "messstelle estacion estaci\u00f3n",
        [LABEL_QUANTITY] = "parameter param parm variable quantity measure metric property "
                           "characteristic element statistic stat grandeur param\u00e8tre",
        [LABEL_UNIT] = "unit units uom unite unit\u00e9 einheit unidad satuan",
    };
    LabelKind found = LABEL_NONE;
    for (Span rest = heading; !span_empty(rest);) {
        const Span token = take_token(&rest);
        LabelKind kind = LABEL_UNIT;
        while (kind > LABEL_NONE && span_index(token, WORDS[kind]) < 0) {
            kind--;
        }
        /* Over numbers, a gauge without an id is its reading. */
        if (span_index(token, "gauge gage") >= 0 && (is_over_text || heading_is_flag(heading))) {
            kind = LABEL_PLACE;
        } else if (kind == LABEL_NONE && !span_empty(token) && span_index(token, WORDS[kind]) < 0) {
            return LABEL_NONE;
        }
        found = kind > found ? kind : found;
    }
    return found;
}

double column_scale(const Column *column, Span unit, Unit *kind)
{
    const double other = unit_scale(unit, column->other_unit);
    *kind = other > 0 ? column->other_unit : column->unit;
    return other > 0 ? other : unit_scale(unit, column->unit);
}

bool column_takes(const Column *column, Span unit)
{
    Unit kind;
    return column_scale(column, unit, &kind) > 0 ||
           (column->unit == UNIT_DISCHARGE_PER_METRE && unit_scale(unit, UNIT_DISCHARGE) > 0);
}

static Match match_name(Span name, const Column *column)
{
    char letters[LONGEST_NAME] = "";
    size_t length = 0;
    for (const char *c = name.begin; c < name.end; c++) {
        if (!strchr(" \t_-.'", *c)) {
            letters[length++] = *c;
        }
    }
    const Span plain = {letters, letters + length};
    if (span_is(plain, column->name)) {
        return MATCH_NAME;
    }
    return span_index(plain, column->aliases) >= 0 ? MATCH_ALIAS : MATCH_NONE;
}

/* Matches a heading such as "x", "x (m)", "x [m]" or "x_m", and gives its unit. */
static Match match_whole(Span heading, const Column *column, Span *unit)
{
    *unit = span_of("");
    if (span_length(heading) > LONGEST_NAME) {
        return MATCH_NONE;
    }
    Match match = match_name(heading, column);
    for (const char *at = heading.end; !match && at-- > heading.begin;) {
        const Span name = {heading.begin, at};
        *unit = span_trim((Span){at + 1, heading.end});
        if (strchr("([", *at)) {
            unit->end -= !span_empty(*unit) && strchr(")]", unit->end[-1]);
            match = match_name(name, column);
        } else if (strchr(" _/,", *at)) {
            match = match_name(name, column);
            if (match && unit_scale(*unit, column->unit) != 1) {
                match = column_takes(column, *unit) ? MATCH_CONVERTED : MATCH_NONE;
            }
        }
    }
    return match;
}

/* A unit for sure, but no time, which in a heading may be the interval of the rows. */
static bool is_unmistakable(Span words)
{
    return unit_known(words) && span_index(words, PLAIN_WORDS) < 0 &&
           unit_scale(words, UNIT_SECOND) == 0;
}

/* The unit in "Qcfs" or "timehr"; or nothing. */
static Span glued_unit(Span heading, const Column *column)
{
    for (const char *at = heading.begin + 1;
         span_length(heading) <= LONGEST_NAME && at + 1 < heading.end; at++) {
        const Span unit = {at, heading.end};
        if (is_letter(at[-1]) && is_letter(*at) && match_name((Span){heading.begin, at}, column) &&
            span_index(unit, PLAIN_WORDS) < 0 &&
            (column_takes(column, unit) || is_unmistakable(unit))) {
            return unit;
        }
    }
    return span_of("");
}

Match heading_match_name(Span heading, const Column *column)
{
    Span unit;
    return column->name ? match_whole(heading, column, &unit) : MATCH_NONE;
}

static bool is_other_thing(Span heading, const Column *column)
{
    const char *words = OTHER_THINGS[column->topic];
    return words && span_index(take_token(&heading), words) >= 0;
}

Match heading_match(Span heading, const Column *column)
{
    const Match match = heading_match_name(heading, column);
    if (match || !column->name || (heading_is_flag(heading) && column->unit != UNIT_TEXT)) {
        return match;
    }
    heading = plain_meaning(heading);
    const Span glued = span_empty(heading) ? heading : glued_unit(heading, column);
    if (!span_empty(glued) && column_takes(column, glued)) {
        return MATCH_WORD;
    }
    if (column->topic == TOPIC_TIME) { /* not by its aliases: "T_air" is no time */
        return heading_has_word(heading, TOPIC_WORDS[TOPIC_TIME]) ||
                       unit_scale(heading, UNIT_SECOND) > 0
                   ? MATCH_WORD
                   : MATCH_NONE;
    }
    const bool suggests = heading_has_word(heading, column->name) ||
                          heading_has_word(heading, column->aliases) ||
                          heading_has_word(heading, TOPIC_WORDS[column->topic]);
    return suggests && !is_other_thing(heading, column) ? MATCH_WORD : MATCH_NONE;
}

bool heading_is_foreign(Span heading, const Column *column)
{
    bool foreign = false;
    heading = plain_meaning(heading);
    for (Topic topic = TOPIC_BED; topic < TOPIC_COUNT; topic++) {
        foreign |= heading_has_word(heading, TOPIC_WORDS[topic]);
    }
    /* "Gauge 3" names a place as well as a level, and the depth of rain is rain. */
    const char *harmless = column->topic == TOPIC_RAIN ? "gauge gage depth" : "gauge gage";
    const bool is_place = heading_has_word(heading, harmless) &&
                          !heading_has_word(heading, "height level stage flow discharge");
    return foreign && !is_place &&
           (is_other_thing(heading, column) ||
            !heading_has_word(heading, TOPIC_WORDS[column->topic]));
}

Span heading_unnumbered(Span heading)
{
    while (!span_empty(heading) && strchr(" ._0123456789", heading.end[-1])) {
        heading.end--;
    }
    return heading;
}

bool heading_starts_with(Span heading, Span pick)
{
    enum { CODE_DIGITS = 5 };
    if (span_length(pick) == CODE_DIGITS && number_scan(pick).form == NUMBER_OK) {
        return heading_has_word(heading, span_excerpt(pick).text) && !heading_is_flag(heading);
    }
    if (span_length(heading) <= span_length(pick) ||
        !span_equal((Span){heading.begin, heading.begin + span_length(pick)}, pick)) {
        return false;
    }
    const Span rest = {heading.begin + span_length(pick), heading.end};
    return span_empty(before_brackets(rest)) ||
           (strchr(" _,", *rest.begin) && unit_known(rest) &&
            span_index((Span){rest.begin + 1, rest.end}, "in min") < 0);
}

static bool is_break(char c)
{
    return strchr(" _,;:/-.()[]", c) || strchr(WIDE_BRACKETS, c);
}

static bool starts_word(Span heading, const char *at)
{
    return !is_break(*at) && (at == heading.begin || is_break(at[-1]) ||
                              (at[-1] >= 'a' && at[-1] <= 'z' && ascii_lower(*at) != *at));
}

/* Whether `words` stand by themselves, and are not a part of a longer unit, as "mm" is of "mm/yr".
 */
static bool stand_alone(Span heading, Span words)
{
    const bool goes_on = words.end < heading.end &&
                         (*words.end == '/' || (*words.end == '-' && words.end + 1 < heading.end &&
                                                is_digit(words.end[1])));
    const bool is_last = span_empty(before_brackets((Span){words.end, heading.end}));
    const bool is_divisor = words.begin > heading.begin && words.begin[-1] == '/';
    const bool is_bracketed = words.begin > heading.begin && strchr("([", words.begin[-1]);
    return !goes_on && !is_divisor && (is_last || is_bracketed || span_index(words, "in min") < 0);
}

/* The longest run of whole words that is a unit for `column`, the last of equals. Or, if that is
 * NULL, one that is unmistakably a unit. */
static Span find_unit(Span heading, const Column *column)
{
    enum { LONGEST_UNIT = 32 };
    Span best = span_of("");
    for (const char *begin = heading.begin; begin < heading.end; begin++) {
        for (const char *end = begin + 1;
             starts_word(heading, begin) && end <= heading.end && end - begin <= LONGEST_UNIT;
             end++) {
            const Span words = {begin, end};
            if ((end < heading.end && !is_break(*end)) || is_break(end[-1]) ||
                span_length(words) < span_length(best) || !stand_alone(heading, words)) {
                continue;
            }
            if (column ? column_takes(column, words)
                       : is_unmistakable(words) && begin > heading.begin) {
                best = words;
            }
        }
    }
    return best;
}

/* What is in the last pair of brackets, or nothing. */
static Span bracketed(Span heading)
{
    Span inside = {heading.end, heading.end};
    for (const char *c = heading.begin; c < heading.end; c++) {
        inside.begin = strchr("([", *c) ? c + 1 : inside.begin;
    }
    for (inside.end = inside.begin; inside.end < heading.end && !strchr(")]", *inside.end);) {
        inside.end++;
    }
    return span_trim(inside);
}

Span heading_unit(Span heading, const Column *column)
{
    Span unit;
    heading = plain_meaning(heading);
    if (match_whole(heading, column, &unit) &&
        (unit_is_blank(unit) || column_takes(column, unit))) {
        return unit;
    }
    const Span inside = bracketed(heading);
    if (column_takes(column, inside) || unit_known(inside) ||
        span_length(heading) > LONGEST_HEADING) {
        return inside;
    }
    unit = find_unit(inside, column);
    const Span before = {inside.begin, span_empty(unit) ? inside.begin : unit.begin};
    if (unit_scale(before, UNIT_METRE) > 0 && !span_is(span_trim(before), "in")) {
        return inside; /* The end of "ft.in" or "m.cu.m" is not the unit. */
    }
    unit = span_empty(unit) ? find_unit(heading, column) : unit;
    unit = span_empty(unit) ? inside : unit;
    unit = span_empty(unit) && !span_empty(heading) ? glued_unit(heading, column) : unit;
    return span_empty(unit) ? find_unit(heading, NULL) : unit;
}
