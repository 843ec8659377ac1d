#include "import/ras_file.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input/date.h"
#include "io/files.h"

enum { FIELDS_PER_LINE = 10 };

/* HEC-RAS runs on Windows, where the case of a name does not count. Returns how many files differ
 * from `path` in no other way, and makes it the name of one. */
static int match_case(char *path)
{
    char *name = path + (base_name(path) - path);
    Text folder = {0};
    text_add(&folder, "%.*s.", (int)(name - path), path);
    DIR *listing = opendir(text_string(&folder));
    text_free(&folder);
    int matches = 0;
    for (const struct dirent *file; listing && (file = readdir(listing));) {
        if (span_is(span_of(file->d_name), name)) {
            memcpy(name, file->d_name, strlen(name) + 1);
            matches++;
        }
    }
    if (listing) {
        closedir(listing);
    }
    return matches;
}

/* Some versions of HEC-RAS fill an empty field between two commas with zero bytes. */
static void blank_empty_fields(char *bytes, size_t count)
{
    for (size_t start = 1; start < count; start++) {
        size_t end = start;
        while (bytes[start - 1] == ',' && end < count && bytes[end] == '\0') {
            end++;
        }
        if (end < count && bytes[end] == ',') {
            memset(bytes + start, ' ', end - start);
        }
    }
}

static char *path_with(ImportJob *job, const char *extension)
{
    const char *dot = extension ? strrchr(base_name(job->project), '.') : NULL;
    Text path = {0};
    text_add_bytes(&path, job->project, dot ? (size_t)(dot - job->project) : strlen(job->project));
    text_add(&path, "%s%s", extension ? "." : "", extension ? extension : "");
    return job_keep(job, faults_keep(&job->faults, &path));
}

bool ras_open(ImportJob *job, const char *extension, size_t limit, Text *bytes, RasFile *file)
{
    char *path = path_with(job, extension);
    if (!path) {
        return false;
    }
    const Place place = {path, 0, NULL};
    Text raw = {0};
    int error = job->files.read(job->files.context, path, limit, &raw.data, &raw.length);
    const int matches = error == ENOENT && extension ? match_case(path) : 0;
    if (matches > 1) {
        return job_refuse(job, place, "several files have this name but for letter case; keep one");
    }
    if (matches == 1) {
        error = job->files.read(job->files.context, path, limit, &raw.data, &raw.length);
    }
    if (error) {
        return job_refuse(job, place, "cannot read it: %s", files_problem(error, limit).text);
    }
    const Span content = raw.length > 0 ? (Span){raw.data, raw.data + raw.length} : span_of("");
    if (bytes) {
        text_add_bytes(bytes, content.begin, raw.length);
    }
    const Encoding encoding = decode_detect(content);
    if (encoding == ENCODING_UTF8 || encoding == ENCODING_WINDOWS_1252) {
        blank_empty_fields(raw.data, raw.length);
    }
    Text text = {0};
    decode_text(content, encoding, path, &text, &job->faults);
    *file = (RasFile){job, path, {span_of(job_string(job, &text)), 0}};
    free(raw.data);
    return job_ok(job);
}

Place ras_place(const RasFile *file)
{
    return (Place){file->path, file->lines.number, NULL};
}

bool ras_matches(Span key, const char *keys)
{
    for (Span rest = span_of(keys); !span_empty(rest);) {
        Span wanted = span_take_until(&rest, '|');
        Span part = key;
        if (wanted.end[-1] == '*' && span_length(key) + 1 >= span_length(wanted)) {
            wanted.end--;
            part.end = part.begin + span_length(wanted);
        }
        if (span_equal(part, wanted)) {
            return true;
        }
    }
    return false;
}

static bool marks_description(Span line, const char *word)
{
    return ras_matches(line, word) && span_has(line, "DESCRIPTION");
}

/* The survey's ras_take_entry passes over a keyword that stands alone, as the regime does. */
bool ras_next(RasFile *file, RasEntry *entry)
{
    Place description = {0};
    while (job_ok(file->job) && !span_empty(file->lines.rest)) {
        const Span line = span_trim(lines_take(&file->lines));
        if (description.source) {
            description = marks_description(line, "END *") ? (Place){0} : description;
        } else if (marks_description(line, "BEGIN *")) {
            description = ras_place(file);
        } else if (!span_empty(line) && is_letter(*line.begin)) {
            Span value = line;
            const Span key = span_trim(span_take_until(&value, '='));
            *entry = (RasEntry){.key = key, .value = span_trim(value), .start = line.begin};
            return true;
        }
    }
    return description.source &&
           job_refuse(file->job, description,
                      "this description has no END line; the file may have been cut short");
}

void *ras_allot(RasFile *file, const char *keys, size_t most, size_t item_bytes)
{
    RasFile ahead = *file;
    size_t count = 0;
    for (RasEntry entry; ras_next(&ahead, &entry);) {
        if (ras_matches(entry.key, keys) && ++count > most) {
            faults_error(&file->job->faults, ras_place(&ahead),
                         "more than %zu lines of '%s'; split the model", most,
                         span_excerpt(entry.key).text);
        }
    }
    return job_ok(file->job) ? job_allocate(file->job, count, item_bytes) : NULL;
}

double ras_number(RasFile *file, Span text, const char *what)
{
    /* HEC-RAS writes the greatest float for a value that is not set. */
    static const double UNSET = 3.4e38;
    text = span_trim(text);
    const Number number = number_scan(text);
    if (!span_empty(text) && (number.form != NUMBER_OK || number.mark == ',')) {
        faults_error(&file->job->faults, ras_place(file),
                     "%s is '%s', which is not a number; correct it", what,
                     span_excerpt(text).text);
    }
    return number.form == NUMBER_OK && fabs(number.value) < UNSET ? number.value : NAN;
}

double ras_needed_number(RasFile *file, Span text, const char *what)
{
    const double value = ras_number(file, text, what);
    if (isnan(value) && job_ok(file->job)) {
        faults_error(&file->job->faults, ras_place(file), "%s is missing; fill it in", what);
    }
    return value;
}

size_t ras_count(RasFile *file, Span text, const char *what, size_t least, size_t most)
{
    const double value = ras_needed_number(file, text, what);
    if (value >= (double)least && value <= (double)most && value == floor(value)) {
        return (size_t)value;
    }
    if (job_ok(file->job)) {
        faults_error(&file->job->faults, ras_place(file),
                     "%s is %s; it must be a whole number from %zu to %zu", what,
                     number_word(value).text, least, most);
    }
    return least;
}

bool ras_flag(RasFile *file, Span text)
{
    const bool is_set = ras_matches(text, "True|-1|1");
    if (!is_set && !span_empty(text) && !ras_matches(text, "False|0")) {
        faults_error(&file->job->faults, ras_place(file),
                     "'%s' is neither True nor False; correct it", span_excerpt(text).text);
    }
    return is_set;
}

/* HEC-RAS puts the month first, and may drop the zeros before a time such as 0100. */
double ras_date(RasFile *file, Span *value)
{
    const Span day = ras_take_item(value);
    const Span time = ras_take_item(value);
    if (span_empty(day) && span_empty(time)) {
        return NAN;
    }
    const int zeros = span_length(time) < 4 ? 4 - (int)span_length(time) : 0;
    char padded[sizeof(Excerpt) + 4];
    snprintf(padded, sizeof padded, "%.*s%s", zeros, "0000", span_excerpt(time).text);
    WrittenDate date;
    if (!span_empty(time) && date_scan(day, false, &date) && !date.has_time &&
        date_add_time(span_of(padded), &date) && !isnan(date.clock[MONTH_FIRST])) {
        return date.clock[MONTH_FIRST];
    }
    faults_error(&file->job->faults, ras_place(file),
                 "'%s,%s' is not a date and a time; write them as 08APR1999,1430",
                 span_excerpt(day).text, span_excerpt(time).text);
    return NAN;
}

RasInterval ras_interval(RasFile *file, Span text)
{
    static const double MOST_UNITS = 100;
    static const struct {
        const char *names;
        RasInterval length;
    } UNITS[] = {
        {"SEC*", {1, 0}},
        {"MIN*", {60, 0}},
        {"HOUR*", {SECONDS_PER_HOUR, 0}},
        {"DAY*", {SECONDS_PER_DAY, 0}},
        {"WEEK*", {7 * SECONDS_PER_DAY, 0}},
        {"MON*", {0, 1}},
        {"YEAR*", {0, 12}},
    };
    Span unit = text;
    while (!span_empty(unit) && !is_letter(*unit.begin)) {
        unit.begin++;
    }
    const Number count = number_scan(span_trim((Span){text.begin, unit.begin}));
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        const RasInterval one = UNITS[i].length;
        if (ras_matches(unit, UNITS[i].names) && count.form == NUMBER_OK && count.value > 0 &&
            count.value <= MOST_UNITS && (one.months == 0 || count.value == floor(count.value))) {
            return (RasInterval){count.value * one.seconds, (int)count.value * one.months};
        }
    }
    if (!span_empty(text)) {
        faults_error(&file->job->faults, ras_place(file),
                     "'%s' is not an interval; write one such as 15MIN, 1HOUR or 1DAY",
                     span_excerpt(text).text);
    }
    return (RasInterval){0, 0};
}

RasNumbers ras_numbers(RasFile *file, const char *name, size_t count, size_t group)
{
    const SurveyRequest request = {.path = file->path};
    SurveyReader reader = {.request = &request, .faults = &file->job->faults};
    const RasArrayForm form = {.name = name,
                               .group = group,
                               .per_line = FIELDS_PER_LINE,
                               .most = MAX_RAS_ORDINATES,
                               .may_be_blank = true};
    const Word announced = number_word((double)count);
    RasArray array = {0};
    ras_take_array(&reader, &file->lines, span_of(announced.text), &form, &array);
    reader_report(&reader);
    double *values = array.values ? job_keep(file->job, array.values) : NULL;
    return (RasNumbers){values, values && job_ok(file->job) ? array.count : 0};
}

RasNumbers ras_table(RasFile *file, const char *name, Span value, size_t group)
{
    const Place place = ras_place(file);
    const size_t count = ras_count(file, ras_take_item(&value), "the count", 0, MAX_RAS_ORDINATES);
    RasNumbers table = job_ok(file->job) ? ras_numbers(file, name, count, group) : (RasNumbers){0};
    if (!table.values) {
        return table;
    }
    size_t fields = table.count * group;
    while (fields > 0 && isnan(table.values[fields - 1])) {
        fields--;
    }
    table.count = (fields + group - 1) / group;
    for (size_t i = 0; i < table.count * group; i++) {
        if (isnan(table.values[i])) {
            faults_error(&file->job->faults, place, "number %zu of this %s is blank; fill it in",
                         i + 1, name);
            return (RasNumbers){0};
        }
    }
    return table;
}

RasSite ras_take_site(const RasFile *file, Span *value)
{
    RasSite site = {.place = ras_place(file)};
    site.river = ras_take_item(value);
    site.reach = ras_take_item(value);
    site.station = ras_take_item(value);
    return site;
}

RasSiteName ras_site_name(RasSite site)
{
    RasSiteName name;
    snprintf(name.text, sizeof name.text, span_empty(site.reach) ? "%s%s%s%s" : "%s (%s%s%s)",
             span_excerpt(site.station).text, span_excerpt(site.river).text,
             span_empty(site.river) ? "" : ", ", span_excerpt(site.reach).text);
    return name;
}

void ras_caveat(Caveats *caveats, const char *kind, RasSite site)
{
    caveats_add(caveats, span_of(kind), span_of(ras_site_name(site).text));
}

bool ras_note_feature(RasFile *file, RasEntry entry, const RasFeature *features, size_t count,
                      Span where)
{
    for (const RasFeature *feature = features; feature < features + count; feature++) {
        if (!ras_matches(entry.key, feature->keys)) {
            continue;
        }
        const Span first = ras_take_item(&entry.value);
        if (!feature->idle || !(span_empty(first) || ras_matches(first, feature->idle))) {
            caveats_add(&file->job->caveats, span_of(feature->kind), where);
        }
        return true;
    }
    return false;
}

void ras_note_unknown(RasFile *file, RasEntry entry)
{
    char where[3 * sizeof(Excerpt)];
    snprintf(where, sizeof where, "'%s' in %s", span_excerpt(entry.key).text,
             span_excerpt(span_of(base_name(file->path))).text);
    caveats_add(&file->job->caveats, span_of("entries that the import does not know"),
                span_of(where));
}
