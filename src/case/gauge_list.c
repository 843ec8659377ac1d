#include "case/gauge_list.h"

#include <stdlib.h>
#include <string.h>

#include "input/quantity.h"

/* Takes a word of a list that is separated by spaces, semicolons, or commas before a space. */
static Span take_word(Span *rest)
{
    *rest = span_trim(*rest);
    Span item = {rest->begin, rest->begin};
    while (item.end < rest->end && !strchr(" ;", *item.end)) {
        item.end++;
    }
    rest->begin = item.end + (item.end < rest->end);
    item.end -= !span_empty(item) && item.end[-1] == ',';
    return item;
}

bool gauges_are_listed(Span value)
{
    if (is_letter(*value.begin) && number_scan(value).form == NUMBER_MALFORMED) {
        return false;
    }
    while (!span_empty(value)) {
        Span word = take_word(&value);
        const bool has_folder = span_has(word, "/");
        const bool is_number = number_scan(word).form != NUMBER_MALFORMED;
        const char *dot = memrchr(word.begin, '.', span_length(word));
        if (has_folder || (!is_number && dot && dot + 1 < word.end && is_letter(dot[1]))) {
            return false;
        }
    }
    return true;
}

/* Whether the one comma in a whole list cannot be a decimal mark, nor group thousands. */
static bool comma_parts(const Resolver *r, Span pair)
{
    enum { GROUP_DIGITS = 3, GROUP = 1000 };
    const Span first = span_take_until(&pair, ',');
    const double values[] = {number_scan(first).value, number_scan(pair).value};
    const bool is_group = span_length(pair) == GROUP_DIGITS &&
                          GROUP * values[0] + values[1] <= r->c->x_start + r->c->length;
    return span_length(pair) >= GROUP_DIGITS && (span_length(first) > 1 || values[0] == 0) &&
           values[1] > values[0] && !is_group;
}

static bool is_comma_list(const Resolver *r, Span word, bool alone)
{
    Span rest = word;
    span_take_until(&rest, ',');
    return span_has(word, ",") &&
           (span_has(rest, ",") || span_has(word, ".") || (alone && comma_parts(r, word)));
}

typedef struct {
    Span rest;
    Span commas; /* what is left of a word that is several positions */
    bool alone;  /* the list is one word */
} List;

/* Takes a position, with the unit that may follow it. Empty at the end. */
static Span take_position(const Resolver *r, List *list)
{
    Span item = {list->rest.begin, list->rest.begin};
    while (span_empty(item) && !(span_empty(list->commas) && span_empty(list->rest))) {
        item =
            span_empty(list->commas) ? take_word(&list->rest) : span_take_until(&list->commas, ',');
        if (is_comma_list(r, item, list->alone)) {
            list->commas = item;
            item = span_take_until(&list->commas, ',');
        }
    }
    Span ahead = list->rest;
    const Span next = take_word(&ahead);
    if (span_empty(list->commas) && !span_empty(next) && is_letter(*next.begin) &&
        unit_known(next)) {
        item.end = next.end;
        list->rest = ahead;
    }
    return item;
}

/* Whether an item may be a part of a number, as in "1 000", or two of them, as in "10,20". */
static bool is_doubtful(Span item, bool alone)
{
    if (span_has(item, ",")) {
        return alone || quantity_scan(item).number.form != NUMBER_OK;
    }
    return !alone && span_length(item) >= 3 && item.begin[0] == '0' && is_digit(item.begin[1]);
}

static void read_gauge(Resolver *r, const Setting *setting, Span item)
{
    Case *c = r->c;
    double x;
    if (is_doubtful(item, span_length(item) == strlen(setting->value) && !span_has(item, " "))) {
        faults_error(&r->faults, setting_place(setting),
                     "'%s' is ambiguous; write positions with a decimal point and no thousands "
                     "separator, and with spaces between them",
                     span_excerpt(item).text);
    } else if (value_number(r, setting, item, &x)) {
        resolver_check_position(r, setting, &x);
        c->gauges[c->gauge_count++] = x;
    }
}

void read_gauge_list(Resolver *r, const Setting *setting)
{
    const Span value = span_of(setting->value);
    const List whole = {
        value, {value.begin, value.begin}, !span_has(value, " ") && !span_has(value, ";")};
    size_t count = 0;
    size_t bare = 0;
    Span unit = span_of("");
    Span item;
    for (List list = whole; !span_empty(item = take_position(r, &list)); count++) {
        const Quantity position = quantity_scan(item);
        unit = position.unit;
        bare += span_empty(unit) && position.number.value != 0;
    }
    if (count == 0 || count > MAX_GAUGES) {
        resolver_refuse(r, KEY_GAUGES, "there are %zu positions; give from 1 to %d", count,
                        MAX_GAUGES);
        return;
    }
    if (bare > 0 && unit_known(unit) && unit_scale(unit, UNIT_METRE) != 1) {
        resolver_refuse(
            r, KEY_GAUGES,
            "'%s' may be meant for all the positions, or for the last; write a unit after each",
            span_excerpt(unit).text);
        return;
    }
    r->c->gauges = faults_need(&r->faults, calloc(count, sizeof(double)));
    for (List list = whole; r->c->gauges && !span_empty(item = take_position(r, &list));) {
        read_gauge(r, setting, item);
    }
}
