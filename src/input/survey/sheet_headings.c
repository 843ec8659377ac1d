#include "input/survey/sheet_headings.h"

#include "input/table/headings.h"

#define CHAINAGES                                                                                  \
    "chainage chainages ch chn chain km pk kp stationing stationierung kilometrierung flusskm "    \
    "progressiva progresiva estaca"
#define POSITIONS                                                                                  \
    "station sta stn distance dist position abscissa abscisse abscisa distancia distanza afstand " \
    "jarak rs rm mile"
#define OFFSETS "offset offsets lateral transverse transversal transversale across abstand"
#define LEVELS                                                                                     \
    "elevation elevations elev el level levels lvl rl ground bed altitude alt cote niveau "        \
    "h\u00f6he hoehe hohe cota elevaci\u00f3n elevacion quota hoogte elevasi"

static const char USUAL_NAMES[] = "distance dist position elevation elev level ground bed";

/* `names` are whole headings. Where a heading has the `words` of two rows, the first row counts. */
static const struct {
    Meaning meaning;
    const char *own, *names, *words;
} VOCABULARY[] = {
    {MEANS_REMARK, "note", "",
     "note notes remark remarks comment comments description desc bemerkung remarque observations"},
    {MEANS_OTHER, "depth", "",
     "depth water wl wse stage width area silt staff rod instrument antenna next length spacing "
     "angle bearing azimuth "
     "tiefe profondeur profundidad breite largeur"},
    {MEANS_DEGREES, "longitude", "", "longitude latitude lon long lng lat"},
    {MEANS_EASTING, "easting", "e xcoord xcoordinate coordx pointx utmx xutm utme mapx",
     "easting eastings east rechtswert ostwert"},
    {MEANS_NORTHING, "northing", "ycoord ycoordinate coordy pointy utmy yutm utmn mapy",
     "northing northings north hochwert nordwert"},
    {MEANS_OFFSET, "offset", OFFSETS " off", OFFSETS},
    {MEANS_LEVEL, "z", LEVELS " pointz", "z zb zf height " LEVELS},
    {MEANS_CHAINAGE, "chainage", CHAINAGES " riverstation riversta", CHAINAGES},
    {MEANS_REMARK, "point", "",
     "date time surveyor photo point pt fid objectid index unnamed order seq"},
    {MEANS_LABEL, "name", "", "name id no nr number"},
    {MEANS_POSITION, "distance", POSITIONS, POSITIONS},
    {MEANS_LABEL, "section", "", "section sections xs xsec profile profil transect perfil sezione"},
    {MEANS_BANK, "bank", "banks bankmarker bankmark bankmarks", ""},
    {MEANS_X, "x", "", "x"},
    {MEANS_Y, "y", "", "y"},
};

static Sureness sureness_of(Span heading, const Column *column)
{
    return heading_has_word(heading, USUAL_NAMES)              ? USUAL_NAME
           : heading_match_name(heading, column) == MATCH_NAME ? OWN_NAME
                                                               : RARE_NAME;
}

Heading heading_read(Span heading, const Column *roughness)
{
    if (heading_match_name(heading, roughness)) {
        return (Heading){MEANS_ROUGHNESS, sureness_of(heading, roughness)};
    }
    for (size_t i = 0; i < COUNT_OF(VOCABULARY) && !span_empty(heading); i++) {
        const Column column = {VOCABULARY[i].own, VOCABULARY[i].names, .unit = UNIT_METRE};
        if (heading_match_name(heading, &column)) {
            return (Heading){VOCABULARY[i].meaning, sureness_of(heading, &column)};
        }
    }
    for (size_t i = 0; i < COUNT_OF(VOCABULARY); i++) {
        if (heading_has_word(heading, VOCABULARY[i].words)) {
            const bool is_depth =
                VOCABULARY[i].meaning == MEANS_LEVEL && heading_has_word(heading, "below");
            return (Heading){is_depth ? MEANS_OTHER : VOCABULARY[i].meaning, ONE_WORD_OF_MANY};
        }
    }
    return (Heading){MEANS_UNKNOWN, ONE_WORD_OF_MANY};
}

/* The level is the axis, because it alone is in every row of every survey. */
TableForm headings_form(Column roughness)
{
    return (TableForm){
        "chainage, offset, level and optionally roughness, bank, easting, northing", 2,
        .columns = {{"z", LEVELS " height bedlevel groundlevel", .unit = UNIT_METRE},
                    {"y", OFFSETS " northing", .unit = UNIT_METRE},
                    {"x", CHAINAGES " " POSITIONS " riverstation", .unit = UNIT_METRE},
                    roughness,
                    {"bank", "banks", .unit = UNIT_NUMBER}}};
}

BankMark bank_mark(Span cell)
{
    const Number number = number_scan(cell);
    if (number.form == NUMBER_OK) {
        return number.value == 0 ? BANK_NOT : number.value == 1 ? BANK_EITHER : BANK_UNKNOWN;
    }
    if (span_empty(cell) || span_index(cell, "- no n false c cl centre center bed") >= 0) {
        return BANK_NOT;
    }
    if (span_index(cell, "yes y true x * bank") >= 0) {
        return BANK_EITHER;
    }
    const Span side = span_take_letters(&cell);
    span_skip(&cell, " _-");
    if (!span_empty(cell) && !span_is(cell, "bank")) {
        return BANK_UNKNOWN;
    }
    return span_index(side, "l lb left leftbank ltob tobl rg") >= 0     ? BANK_LEFT
           : span_index(side, "r rb right rightbank rtob tobr rd") >= 0 ? BANK_RIGHT
                                                                        : BANK_UNKNOWN;
}
