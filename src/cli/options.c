#include "cli/options.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "parallel/shared_files.h"

const char *const COMMAND_NAMES[COMMAND_HELP] = {
    [COMMAND_RUN] = "a run",        [COMMAND_CHECK] = "check", [COMMAND_ANALYZE] = "analyze",
    [COMMAND_SWEEP] = "sweep",      [COMMAND_BENCH] = "bench", [COMMAND_IMPORT] = "import",
    [COMMAND_ENSEMBLE] = "ensemble"};

const char *const BUILTIN_NAMES[BUILTIN_CASES] = {"case1", "case2", "case3", "case4"};

enum {
    RUN = 1 << COMMAND_RUN,
    CHECK = 1 << COMMAND_CHECK,
    SWEEP = 1 << COMMAND_SWEEP,
    ENSEMBLE = 1 << COMMAND_ENSEMBLE,
    BENCH = 1 << COMMAND_BENCH,
    IMPORT = 1 << COMMAND_IMPORT,
    CASES = RUN | CHECK | SWEEP | ENSEMBLE | BENCH,
    COMPUTING = CASES | 1 << COMMAND_ANALYZE,
    ANY = COMPUTING | IMPORT,
};

#define FIELD(name) offsetof(Options, name)
const Flag FLAGS[] = {
    {"-c", "--config", "FILE", CASES, FLAG_INPUT, 0, "the case file; the same as giving it alone"},
    {"-a", "--all", NULL, RUN | CHECK, FLAG_SWITCH, FIELD(all), "the four built-in cases"},
    {"-o", "--output-dir", "DIR", ANY, FLAG_VALUE, FIELD(output_dir), "where files go"},
    {NULL, "--set", "KEY=VALUE", CASES, FLAG_SETTING, 0, "override a key of the case; repeatable"},
    {NULL, "--nthreads", "N", COMPUTING, FLAG_VALUE, FIELD(nthreads),
     "threads in each rank; 0 is its share"},
    {NULL, "--restart", NULL, RUN | CHECK | SWEEP | ENSEMBLE, FLAG_SWITCH, FIELD(restart),
     "go on from the checkpoint, if there is one"},
    {NULL, "--member", "K", RUN | CHECK, FLAG_VALUE, FIELD(member),
     "run member K of the case's ensemble alone, counting from 0"},
    {NULL, "--no-plots", NULL, COMPUTING, FLAG_SWITCH, FIELD(no_plots), "draw no figures"},
    {"-q", "--quiet", NULL, ANY, FLAG_SWITCH, FIELD(quiet), "print only warnings and errors"},
    {NULL, "--nx", "SIZES", SWEEP, FLAG_VALUE, FIELD(nx),
     "sweep: 500,1000,2000 or 500:64000 (doubling)"},
    {NULL, "--level", "K", SWEEP, FLAG_VALUE, FIELD(level),
     "sweep: run level K alone, counting from 0"},
    {NULL, "--collect", NULL, SWEEP, FLAG_SWITCH, FIELD(collect),
     "sweep: only gather finished levels"},
    {NULL, "--list", NULL, SWEEP, FLAG_SWITCH, FIELD(list), "sweep: only print each level's nx"},
    {NULL, "--scaling", "MODE", BENCH, FLAG_VALUE, FIELD(scaling),
     "bench: add a row to MODE_scaling.csv (strong, weak)"},
    {NULL, "--seconds", "S", BENCH, FLAG_VALUE, FIELD(seconds), "bench: the length of each timing"},
    {NULL, "--plan", "PLAN", IMPORT, FLAG_VALUE, FIELD(plan),
     "import: such as p03; else the current plan"},
    {NULL, "--profile", "NAME", IMPORT, FLAG_VALUE, FIELD(profile),
     "import: one steady profile; else all"},
    {"-h", "--help", NULL, ANY, FLAG_HELP, 0, "this text"},
    {NULL, "--version", NULL, ANY, FLAG_VERSION, 0, "the version"},
};
const size_t FLAG_COUNT = COUNT_OF(FLAGS);
_Static_assert(COUNT_OF(FLAGS) <= 64, "OptionScan.given has a bit for each flag");

const Flag *flag_find(const char *word, const char **joined)
{
    const size_t length = strcspn(word, "=");
    for (const Flag *flag = FLAGS; flag < FLAGS + COUNT_OF(FLAGS); flag++) {
        if (strlen(flag->name) == length && strncmp(word, flag->name, length) == 0) {
            *joined = word[length] ? word + length + 1 : NULL;
            return flag;
        }
        if (flag->letter && strncmp(word, flag->letter, 2) == 0 && (flag->value || !word[2])) {
            *joined = word[2] ? word + 2 + (word[2] == '=') : NULL;
            return flag;
        }
    }
    return NULL;
}

static void refuse_value(const Flag *flag, Status *status)
{
    status_record(status, STATUS_BAD_INPUT, "%s takes %s; see amerta-mpi --help", flag->name,
                  flag->value ? flag->value : "no value");
}

static void apply(Options *options, const Flag *flag, const char *value, Status *status)
{
    if (!flag->value != !value || (value && !*value)) {
        refuse_value(flag, status);
    } else if (flag->action == FLAG_SWITCH) {
        *(bool *)((char *)options + flag->field) = true;
    } else if (flag->action == FLAG_VALUE) {
        *(const char **)((char *)options + flag->field) = value;
    } else if (flag->action == FLAG_INPUT) {
        options->inputs[options->input_count++] = value;
    } else if (flag->action != FLAG_SETTING) {
        options->command = flag->action == FLAG_HELP ? COMMAND_HELP : COMMAND_VERSION;
    } else if (value && strchr(value, '=')) {
        options->settings[options->setting_count++] = value;
    } else {
        status_record(status, STATUS_BAD_INPUT, "--set %s: write --set KEY=VALUE", value);
    }
}

static void take_word(Options *options, const char *word)
{
    for (Command command = COMMAND_CHECK; command < COUNT_OF(COMMAND_NAMES); command++) {
        if (options->command == COMMAND_RUN && options->input_count == 0 &&
            strcmp(word, COMMAND_NAMES[command]) == 0) {
            options->command = command;
            return;
        }
    }
    options->inputs[options->input_count++] = word;
}

static bool check_inputs(Options *options, Status *status)
{
    const Command command = options->command;
    if (command == COMMAND_IMPORT) {
        return (options->input_count == 1 && options->output_dir) ||
               status_fail(status, STATUS_BAD_INPUT,
                           "import needs one HEC-RAS project and a folder for its cases: "
                           "amerta-mpi import MODEL.prj -o FOLDER");
    }
    if (options->all && options->input_count > 0) {
        return status_fail(status, STATUS_BAD_INPUT, "give either a case or --all, not both");
    }
    if (options->all && options->member) {
        return status_fail(status, STATUS_BAD_INPUT, "--member needs one case, not --all");
    }
    if (options->input_count > 1 && command != COMMAND_ANALYZE) {
        return status_fail(status, STATUS_BAD_INPUT,
                           "'%s' and '%s': give one case, after any command; see amerta-mpi --help",
                           options->inputs[0], options->inputs[1]);
    }
    if (options->all) {
        memcpy(options->inputs, BUILTIN_NAMES, sizeof BUILTIN_NAMES);
        options->input_count = BUILTIN_CASES;
    }
    return options->input_count > 0 || command == COMMAND_BENCH ||
           status_fail(status, STATUS_BAD_INPUT, "%s needs %s; see amerta-mpi --help",
                       COMMAND_NAMES[command],
                       command == COMMAND_ANALYZE ? "a NetCDF file"
                                                  : "a case file, or case1 to case4");
}

OptionScan options_scan(Options *options, int count, char **words, Status *status)
{
    options->command = COMMAND_RUN;
    options->inputs = allocate((size_t)count + BUILTIN_CASES, sizeof *options->inputs, status);
    options->settings = allocate((size_t)count + 1, sizeof *options->settings, status);
    OptionScan scan = {0};
    for (int k = 0; k < count && status_ok(status) && options->command < COMMAND_HELP; k++) {
        const char *value = NULL;
        const Flag *flag = flag_find(words[k], &value);
        if (scan.awaiting) {
            apply(options, scan.awaiting, words[k], status);
            scan.awaiting = NULL;
        } else if (scan.flags_ended || words[k][0] != '-') {
            take_word(options, words[k]);
        } else if (strcmp(words[k], "--") == 0) {
            scan.flags_ended = true;
        } else if (!flag) {
            status_record(status, STATUS_BAD_INPUT, "unknown option %s; see amerta-mpi --help",
                          words[k]);
        } else {
            scan.given |= UINT64_C(1) << (flag - FLAGS);
            if (flag->value && !value) {
                scan.awaiting = flag;
            } else {
                apply(options, flag, value, status);
            }
        }
    }
    return scan;
}

bool options_parse(Options *options, int argc, char **argv, Status *status)
{
    if (argc < 2) {
        options->command = COMMAND_HELP;
        return true;
    }
    const OptionScan scan = options_scan(options, argc - 1, argv + 1, status);
    if (scan.awaiting) {
        refuse_value(scan.awaiting, status);
    }
    if (!status_ok(status) || options->command >= COMMAND_HELP) {
        return status_ok(status);
    }
    for (size_t k = 0; k < COUNT_OF(FLAGS); k++) {
        if ((scan.given >> k & 1U) && !flag_applies(&FLAGS[k], options->command)) {
            return status_fail(status, STATUS_BAD_INPUT, "%s does not apply to %s%s", FLAGS[k].name,
                               COMMAND_NAMES[options->command],
                               FLAGS[k].field == FIELD(nx) ? "; use --set nx=N" : "");
        }
    }
    return check_inputs(options, status);
}

void options_free(Options *options)
{
    free(options->inputs);
    free(options->settings);
}

void options_help(Text *help)
{
    text_add(
        help,
        "Solves the one-dimensional Saint-Venant equations, in parallel under mpirun or srun.\n"
        "\nUsage:\n"
        "  amerta-mpi CASE [options]        run a case file, or case1 to case4 (built in)\n"
        "  amerta-mpi check CASE            validate it, and estimate its cost\n"
        "  amerta-mpi analyze FILE.nc...    the six diagnostics of finished runs\n"
        "  amerta-mpi sweep CASE --nx SIZES errors and orders over a sequence of grids\n"
        "  amerta-mpi ensemble CASE         many variants of it: percentiles, or scenarios\n"
        "  amerta-mpi bench [CASE]          measure this machine, or one case on it\n"
        "  amerta-mpi import MODEL.prj -o DIR\n"
        "                                   write the cases of a HEC-RAS plan\n"
        "\nOptions:\n");
    for (const Flag *flag = FLAGS; flag < FLAGS + COUNT_OF(FLAGS); flag++) {
        text_add(help, "  %2s%s %s %-*s %s\n", flag->letter ? flag->letter : "",
                 flag->letter ? "," : " ", flag->name, 17 - (int)strlen(flag->name),
                 flag->value ? flag->value : "", flag->help);
    }
    text_add(help, "\nExit status:\n  0 done; 1 failed; 2 bad input, nothing written; 75 stopped "
                   "with a checkpoint\n\nKeys of a case file:\n");
    case_keys_help(help);
}

Draft *options_draft(const Options *options, const char *input, const Team *team, Status *status)
{
    Draft *draft = draft_new(shared_files(team));
    if (!draft) {
        status_record(status, STATUS_FAILED, "out of memory");
    }
    if (!team_agree(team, status)) {
        draft_free(draft);
        return NULL;
    }
    draft_load(draft, input);
    for (size_t k = 0; k < options->setting_count; k++) {
        const char *setting = options->settings[k];
        const size_t length = strcspn(setting, "=");
        Text key = {0};
        text_add_bytes(&key, setting, length);
        draft_set(draft, text_string(&key), setting + length + 1, "--set");
        text_free(&key);
    }
    if (options->output_dir) {
        draft_set(draft, "output_dir", options->output_dir, "--output-dir");
    }
    if (options->nthreads) {
        draft_set(draft, "nthreads", options->nthreads, "--nthreads");
    }
    return draft;
}
