/* Reads the settings that name a table: a path, then choices in brackets, units and a zone. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/validation.h"
#include "input/table/table_time.h"
#include "input/text_file.h"

char *value_path(Resolver *r, const Setting *setting, Span text)
{
    const bool in_file = setting->line > 0;
    Text path = {0};
    const char *last_slash = strrchr(setting->source, '/');
    if (in_file && last_slash && !span_empty(text) && *text.begin != '/') {
        text_add_bytes(&path, setting->source, (size_t)(last_slash + 1 - setting->source));
    }
    for (const char *c = text.begin; c < text.end; c++) {
        text_add_bytes(&path, in_file && *c == '\\' ? "/" : c, 1); /* as Windows writes it */
    }
    return faults_keep(&r->faults, &path);
}

bool value_is_file(Resolver *r, const Setting *setting, Span text)
{
    char *path = value_path(r, setting, text);
    char *bytes = NULL;
    size_t count;
    const FileSource files = r->draft->files;
    const int error = path ? files.read(files.context, path, 0, &bytes, &count) : ENOENT;
    free(error ? NULL : bytes);
    free(path);
    return error != ENOENT && error != ENOTDIR && error != ENAMETOOLONG;
}

/* Whether `text` is one unit, or one in each word; or a time zone, perhaps after those. */
static bool is_units(Span text)
{
    const char *space = memrchr(text.begin, ' ', span_length(text));
    const char *last = space ? space + 1 : text.begin;
    text = time_is_zone((Span){last, text.end}) ? span_trim((Span){text.begin, last}) : text;
    bool each = true;
    for (Span rest = text; each && !span_empty(rest);) {
        each = unit_known(span_take_word(&rest));
    }
    return each || unit_known(text);
}

/* The bracket that matches the one at `close`, as in flows.csv[Q [cfs]]; or else `begin`. */
static const char *opening_bracket(const char *begin, const char *close)
{
    for (int depth = 1; close > begin && depth > 0;) {
        close--;
        depth += (*close == ']') - (*close == '[');
    }
    return close;
}

/* Takes the choices and the units off the end of `text`, unless a file has all of that name. */
static Span take_options(Resolver *r, const Setting *setting, Span text, TableOptions *options)
{
    enum { LONGEST_UNITS = 64, MOST_BRACKETS = 16 };
    Span path = text;
    const char *close = memrchr(text.begin, ']', span_length(text));
    const Span after = span_trim((Span){close ? close + 1 : text.end, text.end});
    TableOptions found = *options;
    const bool ends_path = span_has(after, ".") || (span_has(after, "/") && !is_units(after));
    const char *next = ends_path ? NULL : close;
    for (int i = 0; next && i < MOST_BRACKETS && opening_bracket(text.begin, next) > text.begin;
         i++) {
        path.end = opening_bracket(text.begin, next);
        found.picks = (Span){path.end, close + 1};
        found.units = after;
        const Span before = span_trim(path);
        const bool has_more = !span_empty(before) && before.end[-1] == ']';
        next = has_more && !value_is_file(r, setting, before) ? before.end - 1 : NULL;
    }
    for (const char *gap = text.end - 1;
         !close && gap > text.begin && text.end - gap < LONGEST_UNITS; gap--) {
        if (*gap == ' ' && is_units(span_trim((Span){gap, text.end}))) {
            path.end = gap;
            found.units = span_trim((Span){gap, text.end});
        }
    }
    if (path.end == text.end || value_is_file(r, setting, text)) {
        return text;
    }
    *options = found;
    path = span_trim(path);
    span_take_quoted(&(Span){path.begin, path.end}, &path);
    return path;
}

static void refuse_unreadable(Resolver *r, const Setting *setting, Span text, const char *path,
                              int error)
{
    const bool may_be_number = KEYS[setting->key].range && !span_has(text, "[");
    if (may_be_number && error == ENOENT) {
        faults_error(&r->faults, setting_place(setting),
                     "'%s' is not a number, and there is no table '%s'; check the number and its "
                     "unit, or the path",
                     span_excerpt(text).text, path);
    } else {
        faults_error(&r->faults, setting_place(setting), "cannot read '%s': %s", path,
                     files_problem(error, MAX_TABLE_BYTES).text);
    }
}

/* The path with what followed it, as it reads back; for free(). */
static char *spell_table(Resolver *r, const char *path, const TableOptions *options)
{
    Text text = {0};
    text_add(&text, "%s%.*s", path, (int)span_length(options->picks), options->picks.begin);
    if (!span_empty(options->units)) {
        text_add(&text, " %.*s", (int)span_length(options->units), options->units.begin);
    }
    return faults_keep(&r->faults, &text);
}

static void warn_of_guessed_names(Resolver *r, const Setting *setting, const Table *table)
{
    for (size_t row = 0; table->labels && row < table->rows; row++) {
        if (warn_of_guessed_encoding(span_of(table->labels[row]), setting_place(setting),
                                     &r->faults)) {
            return;
        }
    }
}

static bool start_has_zone(const Resolver *r)
{
    const Setting *start = r->given[KEY_START_TIME];
    WrittenDate date;
    return start && date_scan(span_of(start->value), true, &date) && !isnan(date.zone);
}

bool value_table(Resolver *r, const Setting *setting, Span text, const TableForm *form,
                 Table *table, char **path)
{
    CaseOrigin *origin = r->c->origin;
    TableOptions options = {span_of(""),     span_of(""),        origin->date_order,
                            origin->max_gap, calendar_window(r), start_has_zone(r),
                            r->draft->files};
    TableForm chosen = *form;
    chosen.options = &options;
    char *name = value_path(r, setting, take_options(r, setting, text, &options));
    bool good = false;
    if (name) {
        origin->files[origin->file_count++] = name;
        *path = spell_table(r, name, &options);
        TextFile file = files_read_text(r->draft->files, name, MAX_TABLE_BYTES, &r->faults);
        if (file.error) {
            refuse_unreadable(r, setting, text, name, file.error);
        }
        good = file.decoded &&
               table_read(span_of(text_string(&file.text)), name, &chosen, table, &r->faults);
        if (good && file.encoding == ENCODING_WINDOWS_1252) {
            warn_of_guessed_names(r, setting, table);
        }
        text_free(&file.text);
    }
    r->faulty[setting->key] |= !good;
    return good;
}

bool value_key_table(Resolver *r, KeyId key, const TableForm *form, Table *table)
{
    return value_table(r, r->given[key], span_of(r->given[key]->value), form, table,
                       &r->c->origin->table_path[key]);
}

void value_finish_table(Resolver *r, KeyId key, Table *table)
{
    r->c->origin->table_sum[key] = table_checksum(table);
    table_free(table);
}
