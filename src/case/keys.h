/* The table of keys. It drives parsing, range checks, --help, and the case as files record it. */
#ifndef AMERTA_CASE_KEYS_H
#define AMERTA_CASE_KEYS_H

#include "case/case.h"
#include "input/number.h"
#include "input/units.h"

/* case_identity writes keys in this order: add new ones anywhere, but move none. */
typedef enum {
    KEY_SCENARIO_NAME,
    KEY_CASE_TYPE,
    KEY_G,
    KEY_L,
    KEY_NX,
    KEY_CFL,
    KEY_T_FINAL,
    KEY_SCHEME,
    KEY_X_DAM,
    KEY_H_LEFT,
    KEY_H_RIGHT,
    KEY_ETA_LEFT,
    KEY_ETA_RIGHT,
    KEY_U_LEFT,
    KEY_U_RIGHT,
    KEY_INITIAL,
    KEY_START,
    KEY_CHANNEL,
    KEY_BED_SLOPE,
    KEY_WIDTH,
    KEY_SIDE_SLOPE,
    KEY_FRICTION,
    KEY_ROUGHNESS,
    KEY_SECTIONS,
    KEY_REACH,
    KEY_STATIONS,
    KEY_SECTIONS_UNIT,
    KEY_CRS,
    KEY_STRUCTURES,
    KEY_TRANSITION_LOSSES,
    KEY_OVERBANK_LENGTHS,
    KEY_VERTICAL_WALLS,
    KEY_CONVEYANCE,
    KEY_OVERBANK_ROUGHNESS,
    KEY_RAIN,
    KEY_INFLOW,
    KEY_INFLOW_VELOCITY,
    KEY_BC_LEFT,
    KEY_BC_LEFT_DISCHARGE,
    KEY_BC_LEFT_DEPTH,
    KEY_BC_LEFT_LEVEL,
    KEY_BC_LEFT_SLOPE,
    KEY_BC_LEFT_RATING,
    KEY_BC_RIGHT,
    KEY_BC_RIGHT_DISCHARGE,
    KEY_BC_RIGHT_DEPTH,
    KEY_BC_RIGHT_LEVEL,
    KEY_BC_RIGHT_SLOPE,
    KEY_BC_RIGHT_RATING,
    KEY_RESERVOIR,
    KEY_RESERVOIR_LEVEL,
    KEY_DAM_CREST,
    KEY_DAM_CREST_LENGTH,
    KEY_DAM_RELEASE,
    KEY_DAM_SPILLWAY,
    KEY_BREACH,
    KEY_BREACH_START,
    KEY_BREACH_TRIGGER_LEVEL,
    KEY_BREACH_BOTTOM,
    KEY_BREACH_WIDTH,
    KEY_BREACH_SIDE_SLOPE,
    KEY_BREACH_TIME,
    KEY_BREACH_COEFFICIENT,
    KEY_BREACH_PIPE_LEVEL,
    KEY_WEIR, /* resolve_structures reads these five in turn */
    KEY_GATE,
    KEY_LOSS,
    KEY_BRIDGE,
    KEY_CULVERT,
    KEY_GATE_OPENING,
    KEY_START_TIME,
    KEY_END_TIME,
    KEY_DATE_ORDER,
    KEY_MAX_GAP,
    KEY_GAUGES,
    KEY_GAUGE_INTERVAL,
    KEY_ARRIVAL_DEPTH,
    KEY_WITHOUT_FAILURE,
    KEY_OBSERVED,
    KEY_OUTPUT_DIR,
    KEY_FORMAT,
    KEY_DEFLATE,
    KEY_OUTPUT_EVERY,
    KEY_OUTPUT_INTERVAL,
    KEY_SAVE_NETCDF,
    KEY_SAVE_CSV,
    KEY_SAVE_DIAGNOSTICS,
    KEY_SAVE_ANIMATION,
    KEY_N_SNAPS,
    KEY_ANIM_FRAMES,
    KEY_ANIM_FPS,
    KEY_NTHREADS,
    KEY_SKIP_UNDISTURBED,
    KEY_CHECKPOINT_INTERVAL,
    KEY_MAX_WALLTIME,
    KEY_MEMBERS, /* from here on, the keys that only an ensemble reads */
    KEY_VARY,
    KEY_SEED,
    KEY_MEMBER_RANKS,
    KEY_COUNT, /* also: no key */
} KeyId;

typedef enum {
    VALUE_LABEL,    /* char * */
    VALUE_LABELS,   /* char *, with a line for each; the key may be repeated */
    VALUE_FOLDER,   /* char * */
    VALUE_REAL,     /* double */
    VALUE_DURATION, /* double */
    VALUE_COUNT,    /* int64_t */
    VALUE_SWITCH,   /* bool */
    VALUE_CHOICE,   /* an enum */
    /* These need the rest of the case to be read, so the rules read them. */
    VALUE_LINE, /* Polyline */
    VALUE_TABLE,
    VALUE_MOMENT, /* double: a time, or a date */
    VALUE_DATE,   /* Date */
    VALUE_REPEATS,
    VALUE_GAUGES,
} ValueType;

typedef struct {
    const char *name;
    /* Spelled as case_describe writes it. Stored identities rely on it, so it never changes.
     * "none" or "auto" means, unless it is one of the choices, that the key is not given. */
    const char *fallback;
    const char *help;
    const char *section; /* the heading in --help that starts at this key */
    const Range *range;
    const char *choices; /* in the order of the enum, separated by spaces */
    size_t offset;       /* of the value in Case, or in CaseOrigin if `in_origin` */
    ValueType type;
    Unit unit; /* of a VALUE_REAL or VALUE_DURATION */
    bool in_origin;
    bool incidental; /* may change between the attempts of one run */
} Key;

extern const Key KEYS[KEY_COUNT];

/* The key with this name, in any letter case; or KEY_COUNT. */
KeyId key_find(Span name);

/* The key that `name` most resembles, and whether it is so like it as to be a slip. */
KeyId key_nearest(Span name, bool *close);

/* The key called `name`; or KEY_COUNT, and a fault that names the nearest. */
KeyId key_find_or_refuse(Span name, Place place, Faults *faults);

/* The key that says the same thing in another way, or KEY_COUNT. */
KeyId key_rival(KeyId key);

static inline bool key_is_of_ensemble(KeyId key)
{
    return key >= KEY_MEMBERS;
}

static inline bool key_is_roughness(KeyId key)
{
    return key == KEY_ROUGHNESS || key == KEY_OVERBANK_ROUGHNESS;
}

/* Whether `value` is the word for leaving `key` out. */
bool key_left_out(KeyId key, Span value);

/* One of some words that are separated by spaces, counting from 0. */
Word nth_word(const char *words, int index);

/* The word for one value of a VALUE_CHOICE key. */
Word key_choice(KeyId key, int index);

/* Where the value of `key` is held. */
void *key_field(KeyId key, const Case *c);

/* Adds a label or a path as a case file must have it. */
void describe_string(const char *string, Text *text);

enum { MAX_PARTS = 4 };

/* One setting of a VALUE_REPEATS key, as it is written out again. */
typedef struct {
    KeyId key;
    double numbers[MAX_PARTS]; /* NAN for one that is left out */
    size_t count;
    const Polyline *series; /* that follows the numbers, or NULL */
    char *path;             /* of its table, or NULL */
    uint64_t checksum;      /* of a table that is no series */
    char *words;            /* the parts that have names, which follow the numbers; or NULL */
} Repeat;

/* m^0.5/s. Q = C L H^1.5 for critical flow over a broad crest. */
#define WEIR_COEFFICIENT 1.705

/* The choices of `structures` and of `inflow_velocity`. */
enum { STRUCTURES_IGNORED, STRUCTURES_SURVEYED };
enum { INFLOW_AT_REST, INFLOW_WITH_RIVER };

/* What a Case keeps of its settings, beyond the resolved values. */
struct CaseOrigin {
    bool in_effect[KEY_COUNT];     /* the key has a value, and the run uses it */
    bool automatic[KEY_COUNT];     /* the value is the one that `auto` would give */
    bool adjusted[KEY_COUNT];      /* a member's draw has been applied to some value of the key */
    char *table_path[KEY_COUNT];   /* as opened, with any column and unit; or NULL */
    uint64_t table_sum[KEY_COUNT]; /* of a VALUE_TABLE, or of a rating as it was given */
    Repeat *repeats;
    size_t repeat_count;
    char **files; /* the path of each table */
    size_t file_count;
    DateOrder date_order;
    double max_gap;
    double bed_slope, width;
    Polyline roughness, overbank_roughness; /* in the coefficient of `friction` */
    Polyline surveyed_roughness;            /* likewise: that of each section's table */
    bool borrows_survey;                    /* and all that is tabulated from it */
    FrictionLaw friction;                   /* as it was named */
    char *reach, *stations;
    int start, sections_unit, structures, vertical_walls,
        inflow_velocity; /* places in the key's choices */
};

#endif
