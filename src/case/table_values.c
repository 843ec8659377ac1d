/* Reads the settings that name a table, or may. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "case/validation.h"
#include "input/quantity.h"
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
        r->c->origin->files[r->c->origin->file_count++] = faults_need(&r->faults, strdup(*path));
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
    const Quantity quantity = quantity_scan(text);
    if (quantity.number.form == NUMBER_MALFORMED ||
        !(span_empty(quantity.unit) || unit_known(quantity.unit))) {
        return read_line_table(r, setting, text, form, line, path);
    }
    const double start = 0;
    double value;
    if (!value_quantity(r, setting, text, form->columns[1].unit, *KEYS[setting->key].range,
                        &value)) {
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
    r->series[r->series_count++] = (TimeSeries){setting, .line = line};
    return true;
}
