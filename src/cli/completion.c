#include "cli/completion.h"

#include <stdio.h>
#include <string.h>

#include "case/keys.h"
#include "cli/options.h"

/* The word that is being typed. Its `tail` is the part to complete, after any --flag= and KEY=. */
typedef struct {
    const char *word, *tail;
} Typed;

static int head_length(Typed typed)
{
    return (int)(typed.tail - typed.word);
}

static void offer(Typed typed, const char *text, const char *ending)
{
    if (strncmp(text, typed.tail, strlen(typed.tail)) == 0) {
        printf("word %.*s%s%s\n", head_length(typed), typed.word, text, ending);
    }
}

static void offer_choices(Typed typed, const char *choices)
{
    for (int k = 0; nth_word(choices, k).text[0]; k++) {
        offer(typed, nth_word(choices, k).text, "");
    }
}

static void offer_files(Typed typed, const char *ending)
{
    printf("file %d %s\n", head_length(typed), ending);
}

static void offer_folders(Typed typed)
{
    printf("folder %d\n", head_length(typed));
}

static void offer_cases(Typed typed)
{
    for (size_t k = 0; k < BUILTIN_CASES; k++) {
        offer(typed, BUILTIN_NAMES[k], "");
    }
    offer_files(typed, ".cfg");
}

static void offer_key_values(Typed typed, KeyId id)
{
    const Key *key = &KEYS[id];
    if (key->choices) {
        offer_choices(typed, key->choices);
    } else if (key->type == VALUE_SWITCH) {
        offer_choices(typed, "true false");
    } else if (key->type == VALUE_FOLDER) {
        offer_folders(typed);
    } else if (key->type == VALUE_TABLE || key->type == VALUE_LINE || key->type == VALUE_GAUGES ||
               id == KEY_OBSERVED) {
        offer_files(typed, "");
    }
    /* As the only offer, "none" or "auto" would be filled in where a number is wanted. */
    if (key_left_out(id, span_of(key->fallback)) && (key->choices || *typed.tail)) {
        offer(typed, key->fallback, "");
    }
}

static void offer_settings(Typed typed)
{
    const char *equals = strchr(typed.tail, '=');
    if (!equals) {
        for (KeyId key = 0; key < KEY_COUNT; key++) {
            offer(typed, KEYS[key].name, "=");
        }
        return;
    }
    const KeyId key = key_find((Span){typed.tail, equals});
    if (key != KEY_COUNT) {
        offer_key_values((Typed){typed.word, equals + 1}, key);
    }
}

static void offer_flag_values(Typed typed, const Flag *flag)
{
    if (flag->action == FLAG_SETTING) {
        offer_settings(typed);
    } else if (flag->action == FLAG_INPUT) {
        offer_cases(typed);
    } else if (flag->field == offsetof(Options, output_dir)) {
        offer_folders(typed);
    } else if (flag->field == offsetof(Options, scaling)) {
        offer_choices(typed, "strong weak");
    }
}

static void offer_flags(Typed typed, Command command)
{
    for (const Flag *flag = FLAGS; flag < FLAGS + FLAG_COUNT; flag++) {
        if (flag_applies(flag, command)) {
            offer(typed, flag->name, "");
        }
    }
}

static void offer_inputs(Typed typed, Command command)
{
    if (command == COMMAND_ANALYZE) {
        offer_files(typed, ".nc");
    } else if (command == COMMAND_IMPORT) {
        offer_files(typed, ".prj");
    } else {
        offer_cases(typed);
    }
    if (command == COMMAND_RUN) {
        for (Command other = COMMAND_CHECK; other < COMMAND_HELP; other++) {
            offer(typed, COMMAND_NAMES[other], "");
        }
    }
}

static void offer_next(const char *word, const Options *options, OptionScan scan)
{
    const Typed whole = {word, word};
    const bool is_flag = word[0] == '-' && !scan.flags_ended;
    const bool takes_input =
        options->command == COMMAND_ANALYZE || (options->input_count == 0 && !options->all);
    const char *joined = NULL;
    const Flag *flag = is_flag ? flag_find(word, &joined) : NULL;
    if (scan.awaiting) {
        offer_flag_values(whole, scan.awaiting);
    } else if (flag && joined) {
        offer_flag_values((Typed){word, joined}, flag);
    } else if (!is_flag && takes_input) {
        offer_inputs(whole, options->command);
    } else if (!scan.flags_ended) {
        offer_flags(whole, options->command);
    }
}

void completion_print(int count, char **words)
{
    static Status status;
    Options options = {0};
    const OptionScan scan = options_scan(&options, count - 1, words, &status);
    if (status_ok(&status) && options.command < COMMAND_HELP) {
        offer_next(words[count - 1], &options, scan);
    }
    options_free(&options);
}
