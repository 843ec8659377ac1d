/* Reads each setting's text as the type that its key has. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/validation.h"
#include "input/text_file.h"

/* Whether another number in the file of `setting` has a decimal comma. */
static bool among_decimal_commas(const Draft *draft, const Setting *setting)
{
    for (const Setting *other = draft->settings; other < draft->settings + draft->count; other++) {
        if (other->layer == setting->layer && KEYS[other->key].range) {
            const Number number = number_scan(span_of(other->value));
            if (number.form == NUMBER_OK && number.mark == ',' && !number.may_be_group) {
                return true;
            }
        }
    }
    return false;
}

bool value_number(Resolver *r, const Setting *setting, Span text, double *value)
{
    const Key *key = &KEYS[setting->key];
    const Place place = setting_place(setting);
    const Number number = number_scan(text);
    if (number.form != NUMBER_OK) {
        number_refuse(text, number.form, place, &r->faults);
    } else if (number.may_be_group && (number.mark == ',' || key->type == VALUE_COUNT ||
                                       among_decimal_commas(r->draft, setting))) {
        number_refuse_ambiguous(text, place, &r->faults);
    } else if (number_check_range(number.value, *key->range, place, &r->faults)) {
        *value = number.value;
        return true;
    }
    r->faulty[setting->key] = true;
    return false;
}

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

static void refuse_unreadable(Resolver *r, const Setting *setting, Span text, const char *path,
                              int error)
{
    const ValueType type = KEYS[setting->key].type;
    if (type != VALUE_TABLE && error == ENOENT) {
        faults_error(&r->faults, setting_place(setting),
                     "'%s' is not a number, and there is no table '%s'; write a number without its "
                     "unit, or check the path",
                     span_excerpt(text).text, path);
    } else {
        faults_error(&r->faults, setting_place(setting), "cannot read '%s': %s", path,
                     files_problem(error, MAX_TABLE_BYTES).text);
    }
}

bool value_table(Resolver *r, const Setting *setting, Span text, const TableForm *form,
                 Table *table, char **path)
{
    bool good = false;
    *path = value_path(r, setting, text);
    if (*path) {
        TextFile file = files_read_text(r->draft->files, *path, MAX_TABLE_BYTES, &r->faults);
        if (file.error) {
            refuse_unreadable(r, setting, text, *path, file.error);
        }
        good = file.decoded &&
               table_read(span_of(text_string(&file.text)), *path, form, table, &r->faults);
        text_free(&file.text);
    }
    r->faulty[setting->key] |= !good;
    return good;
}

void value_polyline(Resolver *r, size_t count, const double *at, const double *values,
                    Polyline *line)
{
    const size_t bytes = count * sizeof(double);
    line->at = faults_need(&r->faults, malloc(bytes));
    line->value = faults_need(&r->faults, malloc(bytes));
    if (line->at && line->value) {
        memcpy(line->at, at, bytes);
        memcpy(line->value, values, bytes);
        line->count = count;
    }
}

static void warn_of_held_values(Resolver *r, const Setting *setting, const Polyline *line)
{
    if (line->count < 2) {
        return;
    }
    const size_t last = line->count - 1;
    if (line->at[last] < r->c->t_final && line->value[last] != 0) {
        faults_warn(&r->faults, setting_place(setting),
                    "the table ends at %s s, before t_final, so its last value, %s, is held; add "
                    "rows if that is not meant",
                    number_word(line->at[last]).text, number_word(line->value[last]).text);
    } else if (line->at[0] >= r->c->t_final) {
        faults_warn(&r->faults, setting_place(setting),
                    "the table starts at %s s, when the run is over, so only its first value is "
                    "used; count time from the start of the run",
                    number_word(line->at[0]).text);
    }
}

static bool read_line_table(Resolver *r, const Setting *setting, Span text, const TableForm *form,
                            Polyline *line, char **path)
{
    Table table;
    if (!value_table(r, setting, text, form, &table, path)) {
        return false;
    }
    value_polyline(r, table.rows, table.values[0], table.values[1], line);
    table_free(&table);
    return line->count > 0;
}

bool value_line(Resolver *r, const Setting *setting, Span text, const TableForm *form,
                Polyline *line, char **path)
{
    if (number_scan(text).form == NUMBER_MALFORMED) {
        return read_line_table(r, setting, text, form, line, path);
    }
    const double start = 0;
    double value;
    if (!value_number(r, setting, text, &value)) {
        return false;
    }
    value_polyline(r, 1, &start, &value, line);
    return line->count > 0;
}

bool value_series(Resolver *r, const Setting *setting, Span text, const char *aliases, Unit unit,
                  Polyline *line, char **path)
{
    const TableForm form = {
        "time, value", 1,
        .columns = {{"time", "t seconds elapsed elapsedtime", UNIT_SECOND, .range = RANGE_ANY},
                    {"value", aliases, unit, .range = *KEYS[setting->key].range}}};
    if (!value_line(r, setting, text, &form, line, path)) {
        return false;
    }
    warn_of_held_values(r, setting, line);
    return true;
}

static void read_label(Resolver *r, const Setting *setting, char **label)
{
    if (strlen(setting->value) > MAX_LABEL_BYTES) {
        resolver_refuse(r, setting->key, "longer than %d bytes; shorten it", MAX_LABEL_BYTES);
        return;
    }
    free(*label);
    *label = faults_need(&r->faults, strdup(setting->value));
}

static void read_folder(Resolver *r, const Setting *setting, char **folder)
{
    free(*folder);
    *folder = value_path(r, setting, span_of(setting->value));
    if (*folder && !utf8_printable(span_of(*folder))) {
        resolver_refuse(r, setting->key,
                        "the path of the case file's folder is not printable UTF-8; rename that "
                        "folder, or give an absolute path");
    }
}

static void read_duration(Resolver *r, const Setting *setting, double *seconds)
{
    const Span text = span_of(setting->value);
    double clock;
    if (number_scan(text).form != NUMBER_MALFORMED) {
        value_number(r, setting, text, seconds);
    } else if (number_scan_clock(text, &clock) && clock > 0) {
        *seconds = clock;
    } else {
        resolver_refuse(r, setting->key,
                        "'%s' is not a length of time; write a positive number of seconds, without "
                        "its unit, or HH:MM:SS",
                        span_excerpt(text).text);
    }
}

static void read_count(Resolver *r, const Setting *setting, int64_t *count)
{
    double value;
    if (!value_number(r, setting, span_of(setting->value), &value)) {
        return;
    }
    if (value == floor(value)) {
        *count = (int64_t)value;
    } else {
        resolver_refuse(r, setting->key, "%s is not a whole number; round it",
                        number_word(value).text);
    }
}

static void read_switch(Resolver *r, const Setting *setting, bool *on)
{
    const Span text = span_of(setting->value);
    *on = span_index(text, "true yes on 1 t y .true.") >= 0;
    if (!*on && span_index(text, "false no off 0 f n .false.") < 0) {
        resolver_refuse(r, setting->key, "'%s' is neither true nor false; write one of those",
                        span_excerpt(text).text);
    }
}

static void read_choice(Resolver *r, const Setting *setting, void *field)
{
    const Key *key = &KEYS[setting->key];
    const Span text = span_of(setting->value);
    const int index = span_index(text, key->choices);
    if (index >= 0) {
        memcpy(field, &index, sizeof index);
        return;
    }
    Text list = {0};
    if (key_left_out(setting->key, span_of(key->fallback))) {
        text_add(&list, "%s", key->fallback);
    }
    for (Span rest = span_of(key->choices); !span_empty(rest);) {
        text_add(&list, "%s%s", list.length ? ", " : "", span_excerpt(span_take_word(&rest)).text);
    }
    resolver_refuse(r, setting->key, "'%s' is not known; choose from %s", span_excerpt(text).text,
                    text_string(&list));
    text_free(&list);
}

static void read_plain_value(Resolver *r, const Setting *setting)
{
    void *field = key_field(setting->key, r->c);
    r->c->origin->in_effect[setting->key] = true;
    switch (KEYS[setting->key].type) {
    case VALUE_LABEL:
        read_label(r, setting, field);
        break;
    case VALUE_FOLDER:
        read_folder(r, setting, field);
        break;
    case VALUE_REAL:
        value_number(r, setting, span_of(setting->value), field);
        break;
    case VALUE_DURATION:
        read_duration(r, setting, field);
        break;
    case VALUE_COUNT:
        read_count(r, setting, field);
        break;
    case VALUE_SWITCH:
        read_switch(r, setting, field);
        break;
    case VALUE_CHOICE:
        read_choice(r, setting, field);
        break;
    case VALUE_LINE:
    case VALUE_TABLE:
    case VALUE_INFLOWS:
    case VALUE_GAUGES:
        break;
    }
}

void resolve_plain_values(Resolver *r)
{
    for (KeyId key = 0; key < KEY_COUNT; key++) {
        if (!key_left_out(key, span_of(KEYS[key].fallback))) {
            const Setting fallback = {key, LAYER_SET, (char *)KEYS[key].fallback, "default", 0};
            read_plain_value(r, &fallback);
        }
    }
    const Draft *draft = r->draft;
    for (const Setting *given = draft->settings; given < draft->settings + draft->count; given++) {
        if (!key_left_out(given->key, span_of(given->value))) {
            r->given[given->key] = given;
            read_plain_value(r, given);
        }
    }
    for (KeyId key = 0; key < KEY_COUNT; key++) {
        r->faulty[key] |= draft->garbled[key];
    }
}
