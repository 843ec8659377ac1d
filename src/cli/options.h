/* The command line. */
#ifndef AMERTA_CLI_OPTIONS_H
#define AMERTA_CLI_OPTIONS_H

#include "case/read_settings.h"
#include "parallel/team.h"

typedef enum {
    COMMAND_RUN,
    COMMAND_CHECK,
    COMMAND_ANALYZE,
    COMMAND_SWEEP,
    COMMAND_ENSEMBLE,
    COMMAND_BENCH,
    COMMAND_IMPORT,
    COMMAND_HELP,
    COMMAND_VERSION,
} Command;

/* Strings point into argv, and are NULL where not given. */
typedef struct {
    Command command;
    const char **inputs; /* cases, files to analyze, or a project to import */
    size_t input_count;
    const char **settings; /* KEY=VALUE */
    size_t setting_count;
    const char *output_dir, *nthreads;
    const char *member, *nx, *level, *scaling, *seconds;
    const char *plan, *profile;
    bool all, quiet, no_plots, restart, collect, list;
    double started; /* the wall_clock() when the program began */
} Options;

extern const char *const COMMAND_NAMES[COMMAND_HELP]; /* that of COMMAND_RUN is not typed */
extern const char *const BUILTIN_NAMES[BUILTIN_CASES];

typedef enum { FLAG_SWITCH, FLAG_VALUE, FLAG_INPUT, FLAG_SETTING, FLAG_HELP, FLAG_VERSION } Action;

typedef struct {
    const char *letter, *name, *value; /* `value` names what follows the flag, if anything does */
    unsigned commands;                 /* a bit for each Command that takes the flag */
    Action action;
    size_t field; /* the offset in Options of a FLAG_SWITCH or FLAG_VALUE */
    const char *help;
} Flag;

extern const Flag FLAGS[];
extern const size_t FLAG_COUNT;

/* The flag that `word` is, or NULL; and any value joined to it: --name=VALUE or -oVALUE. */
const Flag *flag_find(const char *word, const char **joined);

static inline bool flag_applies(const Flag *flag, Command command)
{
    return flag->commands >> command & 1U;
}

/* Where the reading of a command line stands. */
typedef struct {
    uint64_t given;       /* a bit for each of FLAGS */
    const Flag *awaiting; /* the last word, if it is a flag whose value has yet to come */
    bool flags_ended;     /* by "--" */
} OptionScan;

/* Reads the words after the program's name, which may be only the start of a command line. */
OptionScan options_scan(Options *options, int count, char **words, Status *status);

/* Reads a whole command line, and checks that its parts belong together. */
bool options_parse(Options *options, int argc, char **argv, Status *status);
void options_free(Options *options);
void options_help(Text *help);

/* Collective. The draft of a case, with the command line's settings on top. */
Draft *options_draft(const Options *options, const char *input, const Team *team, Status *status);

#endif
