#include "case/keys.h"

#include <stdio.h>
#include <string.h>

#include "input/limits.h"

_Static_assert(sizeof(SchemeKind) == sizeof(int) && sizeof(FrictionLaw) == sizeof(int) &&
                   sizeof(BoundaryKind) == sizeof(int) && sizeof(FileFormat) == sizeof(int) &&
                   sizeof(ConveyanceRule) == sizeof(int) && sizeof(BreachMode) == sizeof(int) &&
                   sizeof(DateOrder) == sizeof(int),
               "a choice is stored as an int");

static const Range COURANT_NUMBERS = {0, 1, true};
static const Range CELLS = {1, MAX_CELLS, false};
static const Range DEFLATE_LEVELS = {0, 9, false};
static const Range STEPS = {0, MAX_STEPS_BETWEEN_RECORDS, false};
static const Range PICTURES = {1, MAX_FRAMES, false};
static const Range FRAMES = {2, MAX_FRAMES, false};
static const Range THREADS = {0, MAX_THREADS, false};
static const Range MEMBERS = {1, MAX_MEMBERS, false};
static const Range SEEDS = {0, UINT32_MAX, false};
static const Range RANKS = {1, INT32_MAX, false};

#define BOUNDARIES "transmissive wall periodic discharge depth level normal outfall rating"

#define SPELT(number) #number
#define TEXT_OF(macro) SPELT(macro)
#define FIELD(kind, member) .type = (kind), .offset = offsetof(Case, member)
#define ORIGIN(kind, member)                                                                       \
    .type = (kind), .offset = offsetof(CaseOrigin, member), .in_origin = true
#define LABEL(member) FIELD(VALUE_LABEL, member)
#define SWITCH(member) FIELD(VALUE_SWITCH, member)
#define CHOICE(member, words) FIELD(VALUE_CHOICE, member), .choices = (words)
#define REAL(member, values) FIELD(VALUE_REAL, member), .range = &(values)
#define COUNT(member, values) FIELD(VALUE_COUNT, member), .range = &(values)
#define SERIES(member, values) FIELD(VALUE_LINE, member), .range = &(values)
#define METRES(member, values) REAL(member, values), .unit = UNIT_METRE
#define DURATION(member)                                                                           \
    FIELD(VALUE_DURATION, member), .unit = UNIT_SECOND, .range = &RANGE_POSITIVE
#define UNIFORM(member, values) ORIGIN(VALUE_REAL, member), .range = &(values)

const Key KEYS[KEY_COUNT] = {
    [KEY_SCENARIO_NAME] = {"scenario_name", "Saint-Venant", "the title, which also names the files",
                           LABEL(scenario_name), .section = "The problem"},
    [KEY_CASE_TYPE] = {"case_type", "stoker", "a label; ritter compares with the dry-bed solution",
                       LABEL(case_type)},
    [KEY_G] = {"g", "9.81", "gravity, m/s2", REAL(g, RANGE_POSITIVE), .unit = UNIT_ACCELERATION},
    [KEY_L] = {"L", "100", "length of the domain, m", METRES(length, RANGE_POSITIVE)},
    [KEY_NX] = {"nx", "400", "number of cells", COUNT(nx, CELLS)},
    [KEY_CFL] = {"cfl", "0.9", "Courant number, at most 1", REAL(cfl, COURANT_NUMBERS)},
    [KEY_T_FINAL] = {"t_final", "6", "simulated time, s", DURATION(t_final)},
    [KEY_SCHEME] = {"scheme", "auto", "auto takes the paper's, muscl-hllc, where it applies",
                    CHOICE(scheme, "muscl-hllc hancock")},

    [KEY_X_DAM] = {"x_dam", "auto", "where the two states meet, m; auto is the middle",
                   METRES(x_dam, RANGE_ANY), .section = "The initial state"},
    [KEY_H_LEFT] = {"h_left", "2", "depth left of the dam, m",
                    METRES(initial_states[LEFT].h, RANGE_NOT_NEGATIVE)},
    [KEY_H_RIGHT] = {"h_right", "0.5", "depth right of the dam, m",
                     METRES(initial_states[RIGHT].h, RANGE_NOT_NEGATIVE)},
    [KEY_ETA_LEFT] = {"eta_left", "none", "surface level in place of h_left, m",
                      METRES(initial_states[LEFT].eta, RANGE_ANY)},
    [KEY_ETA_RIGHT] = {"eta_right", "none", "surface level in place of h_right, m",
                       METRES(initial_states[RIGHT].eta, RANGE_ANY)},
    [KEY_U_LEFT] = {"u_left", "0", "velocity left of the dam, m/s",
                    REAL(initial_states[LEFT].u, RANGE_ANY), .unit = UNIT_METRE_PER_SECOND},
    [KEY_U_RIGHT] = {"u_right", "0", "velocity right of the dam, m/s",
                     REAL(initial_states[RIGHT].u, RANGE_ANY), .unit = UNIT_METRE_PER_SECOND},
    [KEY_INITIAL] = {"initial", "none", "table of x, h or eta, and u or q, in place of the dam",
                     .type = VALUE_TABLE},
    [KEY_START] = {"start", "given", "steady starts from the steady flow under the values at t = 0",
                   ORIGIN(VALUE_CHOICE, start), .choices = "given steady"},

    [KEY_CHANNEL] = {"channel", "none", "table of x, z and optionally width, roughness",
                     .type = VALUE_TABLE, .section = "The channel"},
    [KEY_BED_SLOPE] = {"bed_slope", "0", "fall of the bed towards +x, m/m",
                       UNIFORM(bed_slope, RANGE_ANY), .unit = UNIT_SLOPE},
    [KEY_WIDTH] = {"width", "none", "bottom width, m; with none, discharges are per metre",
                   UNIFORM(width, RANGE_NOT_NEGATIVE), .unit = UNIT_METRE},
    [KEY_SIDE_SLOPE] = {"side_slope", "0", "of the banks, horizontal per vertical",
                        REAL(side_slope, RANGE_NOT_NEGATIVE), .unit = UNIT_BANK_SLOPE},
    [KEY_FRICTION] = {"friction", "none", "the friction law", ORIGIN(VALUE_CHOICE, friction),
                      .choices = "none manning chezy darcy linear strickler"},
    [KEY_ROUGHNESS] = {"roughness", "none",
                       "the law's n, C, f, rate or K; or a table of x, roughness",
                       ORIGIN(VALUE_LINE, roughness), .range = &RANGE_NOT_NEGATIVE},

    [KEY_SECTIONS] = {"sections", "none", "table of x, y, z; HEC-RAS or MASCARET geometry",
                      .type = VALUE_TABLE, .section = "A surveyed river, in place of the channel"},
    [KEY_REACH] = {"reach", "none", "River, Reach: the one to take; repeatable, from upstream",
                   ORIGIN(VALUE_LABELS, reach)},
    [KEY_STATIONS] = {"stations", "none", "the first and last river station to take",
                      ORIGIN(VALUE_LABEL, stations)},
    [KEY_SECTIONS_UNIT] = {"sections_unit", "auto", "of the survey; auto reads HEC-RAS's .prj file",
                           ORIGIN(VALUE_CHOICE, sections_unit), .choices = "m ft"},
    [KEY_CRS] = {"crs", "none", "the system of its map coordinates, such as EPSG:27700", LABEL(crs),
                 .incidental = true},
    [KEY_STRUCTURES] = {"structures", "ignore", "the survey's bridges, culverts and inline weirs",
                        ORIGIN(VALUE_CHOICE, structures), .choices = "ignore survey"},
    [KEY_TRANSITION_LOSSES] = {"transition_losses", "false",
                               "use its contraction and expansion coefficients",
                               SWITCH(transition_losses)},
    [KEY_OVERBANK_LENGTHS] = {"overbank_lengths", "false", "use its reach lengths of the overbanks",
                              SWITCH(overbank_lengths)},
    [KEY_VERTICAL_WALLS] = {"vertical_walls", "auto", "their friction; auto is rough",
                            ORIGIN(VALUE_CHOICE, vertical_walls), .choices = "rough smooth"},
    [KEY_CONVEYANCE] = {"conveyance", "divided", "as in HEC-RAS, or as in MASCARET",
                        CHOICE(conveyance, "divided debord")},
    [KEY_OVERBANK_ROUGHNESS] = {"overbank_roughness", "none", "as roughness, outside the banks",
                                ORIGIN(VALUE_LINE, overbank_roughness),
                                .range = &RANGE_NOT_NEGATIVE},

    [KEY_RAIN] = {"rain", "0", "m/s; negative for infiltration", SERIES(rain, RANGE_ANY),
                  .section =
                      "Sources and ends (each value is a number, or a table of time, value)"},
    [KEY_INFLOW] = {"inflow", "none", "X0 X1 VALUE: total discharge into a reach; repeatable",
                    .type = VALUE_REPEATS, .range = &RANGE_ANY},
    [KEY_INFLOW_VELOCITY] = {"inflow_velocity", "zero", "along the river, of water that joins it",
                             ORIGIN(VALUE_CHOICE, inflow_velocity), .choices = "zero river"},
    [KEY_BC_LEFT] = {"bc_left", "transmissive", "the left end",
                     CHOICE(end[LEFT].kind, BOUNDARIES " reservoir")},
    [KEY_BC_LEFT_DISCHARGE] = {"bc_left_discharge", "none",
                               "towards +x; m3/s with a width, else m2/s",
                               SERIES(end[LEFT].discharge, RANGE_ANY)},
    [KEY_BC_LEFT_DEPTH] = {"bc_left_depth", "none", "m; also for a supercritical inflow",
                           SERIES(end[LEFT].depth, RANGE_NOT_NEGATIVE)},
    [KEY_BC_LEFT_LEVEL] = {"bc_left_level", "none", "m", SERIES(end[LEFT].level, RANGE_ANY)},
    [KEY_BC_LEFT_SLOPE] = {"bc_left_slope", "auto",
                           "friction slope of a normal end; auto is the bed's",
                           REAL(end[LEFT].slope, RANGE_POSITIVE), .unit = UNIT_SLOPE},
    [KEY_BC_LEFT_RATING] = {"bc_left_rating", "none", "table of level, discharge leaving",
                            SERIES(end[LEFT].rating, RANGE_NOT_NEGATIVE)},
    [KEY_BC_RIGHT] = {"bc_right", "transmissive", "the right end",
                      CHOICE(end[RIGHT].kind, BOUNDARIES)},
    [KEY_BC_RIGHT_DISCHARGE] = {"bc_right_discharge", "none",
                                "towards +x; m3/s with a width, else m2/s",
                                SERIES(end[RIGHT].discharge, RANGE_ANY)},
    [KEY_BC_RIGHT_DEPTH] = {"bc_right_depth", "none", "m; also for a supercritical inflow",
                            SERIES(end[RIGHT].depth, RANGE_NOT_NEGATIVE)},
    [KEY_BC_RIGHT_LEVEL] = {"bc_right_level", "none", "m", SERIES(end[RIGHT].level, RANGE_ANY)},
    [KEY_BC_RIGHT_SLOPE] = {"bc_right_slope", "auto",
                            "friction slope of a normal end; auto is the bed's",
                            REAL(end[RIGHT].slope, RANGE_POSITIVE), .unit = UNIT_SLOPE},
    [KEY_BC_RIGHT_RATING] = {"bc_right_rating", "none", "table of level, discharge leaving",
                             SERIES(end[RIGHT].rating, RANGE_NOT_NEGATIVE)},

    [KEY_RESERVOIR] = {"reservoir", "none", "table of level, and volume or area; none is endless",
                       .type = VALUE_TABLE,
                       .section = "A reservoir (bc_left = reservoir), a dam and structures"},
    [KEY_RESERVOIR_LEVEL] = {"reservoir_level", "none", "of the pool at the start, m",
                             METRES(pool.level, RANGE_ANY)},
    [KEY_DAM_CREST] = {"dam_crest", "none",
                       "level of a dam that stands at x_dam, or at the pool, m",
                       METRES(dam.crest, RANGE_ANY)},
    [KEY_DAM_CREST_LENGTH] = {"dam_crest_length", "auto",
                              "m; auto is the section's width at the crest",
                              METRES(dam.crest_length, RANGE_NOT_NEGATIVE)},
    [KEY_DAM_RELEASE] = {"dam_release", "none", "a discharge, or a table in time",
                         SERIES(dam.release, RANGE_NOT_NEGATIVE)},
    [KEY_DAM_SPILLWAY] = {"dam_spillway", "none", "table of level, discharge",
                          SERIES(dam.spillway, RANGE_NOT_NEGATIVE)},
    [KEY_BREACH] = {"breach", "none", "how the dam fails",
                    CHOICE(dam.breach.mode, "none overtopping piping")},
    [KEY_BREACH_START] = {"breach_start", "auto",
                          "s, or a date; auto is 0, or the trigger level's time",
                          FIELD(VALUE_MOMENT, dam.breach.start), .unit = UNIT_SECOND,
                          .range = &RANGE_NOT_NEGATIVE},
    [KEY_BREACH_TRIGGER_LEVEL] = {"breach_trigger_level", "none",
                                  "the pool's level that starts the breach, m",
                                  METRES(dam.breach.trigger_level, RANGE_ANY)},
    [KEY_BREACH_BOTTOM] = {"breach_bottom", "auto", "its final level, m; auto is the bed",
                           METRES(dam.breach.bottom, RANGE_ANY)},
    [KEY_BREACH_WIDTH] = {"breach_width", "auto",
                          "final bottom width, m; auto is Froehlich's (2008)",
                          METRES(dam.breach.width, RANGE_NOT_NEGATIVE)},
    [KEY_BREACH_SIDE_SLOPE] = {"breach_side_slope", "auto",
                               "horizontal per vertical; auto is Froehlich's",
                               REAL(dam.breach.side_slope, RANGE_NOT_NEGATIVE),
                               .unit = UNIT_BANK_SLOPE},
    [KEY_BREACH_TIME] = {"breach_time", "auto", "to form, s; auto is Froehlich's",
                         FIELD(VALUE_DURATION, dam.breach.time), .unit = UNIT_SECOND,
                         .range = &RANGE_NOT_NEGATIVE},
    [KEY_BREACH_COEFFICIENT] = {"breach_coefficient", TEXT_OF(WEIR_COEFFICIENT),
                                "C of Q = C b H^1.5, in SI",
                                REAL(dam.breach.coefficient, RANGE_POSITIVE)},
    [KEY_BREACH_PIPE_LEVEL] = {"breach_pipe_level", "auto",
                               "where piping starts, m; auto is half way up",
                               METRES(dam.breach.pipe_level, RANGE_ANY)},
    [KEY_WEIR] = {"weir", "none", "X CREST [LENGTH [COEFFICIENT]]: repeatable",
                  .type = VALUE_REPEATS},
    [KEY_GATE] = {"gate", "none", "X SILL WIDTH OPENING: the last may be a table; repeatable",
                  .type = VALUE_REPEATS, .range = &RANGE_NOT_NEGATIVE},
    [KEY_LOSS] = {"loss", "none", "X K: a head loss of K u^2/2g; repeatable",
                  .type = VALUE_REPEATS},
    [KEY_BRIDGE] = {"bridge", "none", "X soffit=Z deck=Z span=W [piers=W]: repeatable",
                    .type = VALUE_REPEATS},
    [KEY_CULVERT] = {"culvert", "none",
                     "X invert=Z length=L road=Z diameter=D: or rise=H span=W; repeatable",
                     .type = VALUE_REPEATS},
    [KEY_GATE_OPENING] = {"gate_opening", "none",
                          "STATION GROUP GATES OPENING: of the survey's gates; repeatable",
                          .type = VALUE_REPEATS, .range = &RANGE_NOT_NEGATIVE},

    [KEY_START_TIME] = {"start_time", "auto",
                        "date of t = 0; auto is the tables' latest first date",
                        FIELD(VALUE_DATE, start_date), .section = "Dates and gaps"},
    [KEY_END_TIME] = {"end_time", "none", "a date in place of t_final", .type = VALUE_DATE},
    [KEY_DATE_ORDER] = {"date_order", "auto", "of 01/06/2021, where the rows leave it open",
                        ORIGIN(VALUE_CHOICE, date_order), .choices = "dmy mdy", .incidental = true},
    [KEY_MAX_GAP] = {"max_gap", "0", "longest run of missing values to bridge by a line, s",
                     ORIGIN(VALUE_DURATION, max_gap), .unit = UNIT_SECOND,
                     .range = &RANGE_NOT_NEGATIVE, .incidental = true},

    [KEY_GAUGES] = {"gauges", "none", "positions separated by spaces, m; or a table of name, x",
                    .type = VALUE_GAUGES, .range = &RANGE_ANY, .section = "Output",
                    .unit = UNIT_METRE},
    [KEY_GAUGE_INTERVAL] = {"gauge_interval", "auto", "s; auto is output_interval, or t_final/500",
                            DURATION(gauge_interval)},
    [KEY_ARRIVAL_DEPTH] = {"arrival_depth", "0.01", "the rise that counts as arrival, m",
                           METRES(arrival_depth, RANGE_POSITIVE)},
    [KEY_WITHOUT_FAILURE] = {"without_failure", "false",
                             "also run the case with no breach, to compare",
                             SWITCH(without_failure)},
    [KEY_OBSERVED] = {"observed", "none",
                      "[X] TABLE: of time, x, and h, eta or discharge; repeatable",
                      .type = VALUE_REPEATS},
    [KEY_OUTPUT_DIR] = {"output_dir", "outputs", "the folder for results",
                        FIELD(VALUE_FOLDER, output_dir), .incidental = true},
    [KEY_FORMAT] = {"format", "netcdf4", "parallel HDF5, or CDF-5",
                    CHOICE(format, "netcdf4 pnetcdf")},
    [KEY_DEFLATE] = {"deflate", "0", "compression level up to 9, for netcdf4",
                     COUNT(deflate, DEFLATE_LEVELS)},
    [KEY_OUTPUT_EVERY] = {"output_every", "auto", "steps between records; 0 is first and last only",
                          COUNT(output_every, STEPS)},
    [KEY_OUTPUT_INTERVAL] = {"output_interval", "none", "time between records, s",
                             DURATION(output_interval)},
    [KEY_SAVE_NETCDF] = {"save_netcdf", "true", "write the netCDF file", SWITCH(save_netcdf)},
    [KEY_SAVE_CSV] = {"save_csv", "true", "write the metrics and the table of sections",
                      SWITCH(save_csv), .incidental = true},
    [KEY_SAVE_DIAGNOSTICS] = {"save_diagnostics", "true", "draw the figures",
                              SWITCH(save_diagnostics), .incidental = true},
    [KEY_SAVE_ANIMATION] = {"save_animation", "true", "draw the animation", SWITCH(save_animation),
                            .incidental = true},
    [KEY_N_SNAPS] = {"n_snaps", "5", "profiles in the figure of time evolution",
                     COUNT(n_snaps, PICTURES), .incidental = true},
    [KEY_ANIM_FRAMES] = {"anim_frames", "80", "frames of the animation",
                         COUNT(anim_frames, FRAMES)},
    [KEY_ANIM_FPS] = {"anim_fps", "15", "frames a second", COUNT(anim_fps, PICTURES),
                      .incidental = true},

    [KEY_NTHREADS] = {"nthreads", "0", "threads a rank; 0 is its share of the cores",
                      COUNT(nthreads, THREADS), .incidental = true, .section = "Running"},
    [KEY_SKIP_UNDISTURBED] = {"skip_undisturbed", "true",
                              "compute only where the water moves; changes no result",
                              SWITCH(skip_undisturbed), .incidental = true},
    [KEY_CHECKPOINT_INTERVAL] = {"checkpoint_interval", "none",
                                 "wall-clock time between checkpoints, s or HH:MM:SS",
                                 DURATION(checkpoint_interval), .incidental = true},
    [KEY_MAX_WALLTIME] = {"max_walltime", "none", "when to stop with a checkpoint, s or HH:MM:SS",
                          DURATION(max_walltime), .incidental = true},

    [KEY_MEMBERS] = {"members", "256", "how many to draw; or a table of scenarios: name, KEY...",
                     .type = VALUE_TABLE, .range = &MEMBERS,
                     .section = "An ensemble (a plain run ignores these)"},
    [KEY_VARY] = {"vary", "none", "KEY set|scale|shift DISTRIBUTION: repeatable",
                  .type = VALUE_REPEATS},
    [KEY_SEED] = {"seed", "1", "another gives other draws", .type = VALUE_COUNT, .range = &SEEDS},
    [KEY_MEMBER_RANKS] = {"member_ranks", "auto",
                          "ranks for each member; auto is 1 where that fits", .type = VALUE_COUNT,
                          .range = &RANKS},
};

/* What other programs call our keys, where the spelling alone would suggest the wrong one. */
static const struct {
    const char *names;
    KeyId key;
} SYNONYMS[] = {
    {"name title scenario", KEY_SCENARIO_NAME},
    {"gravity", KEY_G},
    {"length", KEY_L},
    {"cells ncells n_cells dx", KEY_NX},
    {"courant dt", KEY_CFL},
    {"t_end tend t_max tmax final_time duration", KEY_T_FINAL},
    {"bed bathymetry topography", KEY_CHANNEL},
    {"slope s0", KEY_BED_SLOPE},
    {"n c k f ks manning manning_n mannings_n chezy strickler", KEY_ROUGHNESS},
    {"rainfall precipitation", KEY_RAIN},
    {"q discharge flow hydrograph", KEY_BC_LEFT_DISCHARGE},
    {"b w", KEY_WIDTH},
    {"h depth h0", KEY_H_LEFT},
    {"t time", KEY_T_FINAL},
    {"z", KEY_CHANNEL},
    {"start_date", KEY_START_TIME},
    {"end_date", KEY_END_TIME},
    {"survey geometry cross_sections", KEY_SECTIONS},
    {"epsg srs projection", KEY_CRS},
    {"walltime", KEY_MAX_WALLTIME},
};

KeyId key_find(Span name)
{
    KeyId key = 0;
    while (key < KEY_COUNT && !span_is(name, KEYS[key].name)) {
        key++;
    }
    return key;
}

KeyId key_nearest(Span name, bool *close)
{
    for (size_t i = 0; i < COUNT_OF(SYNONYMS); i++) {
        if (span_index(name, SYNONYMS[i].names) >= 0) {
            *close = true;
            return SYNONYMS[i].key;
        }
    }
    KeyId nearest = 0;
    size_t least = SIZE_MAX;
    for (KeyId key = 0; key < KEY_COUNT; key++) {
        const size_t distance = span_distance(name, span_of(KEYS[key].name));
        if (distance < least) {
            least = distance;
            nearest = key;
        }
    }
    *close = least <= 1 + span_length(name) / 3 && least < span_length(name);
    return nearest;
}

KeyId key_find_or_refuse(Span name, Place place, Faults *faults)
{
    const KeyId key = key_find(name);
    if (key == KEY_COUNT) {
        bool close;
        const KeyId nearest = key_nearest(name, &close);
        faults_error(faults, place,
                     close ? "unknown key '%s'; did you mean '%s'?"
                           : "unknown key '%s'; the nearest is '%s', and --help lists them all",
                     span_excerpt(name).text, KEYS[nearest].name);
    }
    return key;
}

KeyId key_rival(KeyId key)
{
    static const KeyId PAIRS[][2] = {
        {KEY_H_LEFT, KEY_ETA_LEFT}, {KEY_H_RIGHT, KEY_ETA_RIGHT}, {KEY_T_FINAL, KEY_END_TIME}};
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        if (key == PAIRS[i][0] || key == PAIRS[i][1]) {
            return PAIRS[i][key == PAIRS[i][0]];
        }
    }
    return KEY_COUNT;
}

bool key_left_out(KeyId key, Span value)
{
    const Key *entry = &KEYS[key];
    return span_is(value, entry->fallback) && span_index(value, "none auto") >= 0 &&
           !(entry->choices && span_index(value, entry->choices) >= 0);
}

Word nth_word(const char *words, int index)
{
    Span rest = span_of(words);
    Span choice = span_take_word(&rest);
    for (; index > 0; index--) {
        choice = span_take_word(&rest);
    }
    Word word;
    snprintf(word.text, sizeof word.text, "%.*s", (int)span_length(choice), choice.begin);
    return word;
}

Word key_choice(KeyId key, int index)
{
    return nth_word(KEYS[key].choices, index);
}

void *key_field(KeyId key, const Case *c)
{
    return (KEYS[key].in_origin ? (char *)c->origin : (char *)c) + KEYS[key].offset;
}

static void add_choices(Span choices, int indent, Text *text)
{
    enum { LONGEST_LINE = 64 };
    for (char opening = '('; !span_empty(choices); opening = ' ') {
        Span line = choices;
        while (span_length(line) > LONGEST_LINE) {
            line.end = memrchr(line.begin, ' ', span_length(line));
        }
        choices = span_trim((Span){line.end, choices.end});
        text_add(text, "  %*s%c%.*s%s\n", indent, "", opening, (int)span_length(line), line.begin,
                 span_empty(choices) ? ")" : "");
    }
}

void case_keys_help(Text *text)
{
    enum { SETTING_WIDTH = 30 };
    for (const Key *key = KEYS; key < KEYS + KEY_COUNT; key++) {
        if (key->section) {
            text_add(text, "%s%s:\n", key == KEYS ? "" : "\n", key->section);
        }
        const int padded = SETTING_WIDTH - (int)(strlen(key->name) + strlen(" = "));
        text_add(text, "  %s = %-*s%s\n", key->name, padded, key->fallback, key->help);
        if (key->choices) {
            add_choices(span_of(key->choices), SETTING_WIDTH, text);
        }
    }
}
