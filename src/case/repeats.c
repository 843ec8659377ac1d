/* Keys that may be repeated, whose value is some numbers and perhaps a series or a table. */
#include <math.h>
#include <string.h>

#include "case/validation.h"

const Setting *repeat_next(const Resolver *r, KeyId key, const Setting *previous)
{
    const Setting *end = r->draft->settings + r->draft->count;
    for (const Setting *next = previous ? previous + 1 : r->draft->settings; next < end; next++) {
        if (next->key == key && !key_left_out(key, span_of(next->value))) {
            return next;
        }
    }
    return NULL;
}

Repeat *repeat_add(Resolver *r, const Setting *setting)
{
    CaseOrigin *origin = r->c->origin;
    origin->repeats[origin->repeat_count].key = setting->key;
    return &origin->repeats[origin->repeat_count++];
}

/* Takes a word, and the comma or semicolon that may follow it. */
static Span take_item(Span *rest)
{
    Span word = span_take_word(rest);
    word.end -= !span_empty(word) && strchr(",;", word.end[-1]);
    return word;
}

/* Takes a number and its unit. Where a series must follow, the last word is that. */
static Span take_quantity(Span *rest, bool before_series)
{
    Span quantity = take_item(rest);
    Span ahead = *rest;
    const Span next = take_item(&ahead);
    if (unit_known(next) && !is_digit(*next.begin) && number_scan(quantity).form == NUMBER_OK &&
        !(before_series && span_empty(span_trim(ahead)))) {
        quantity.end = next.end;
        *rest = ahead;
    }
    return quantity;
}

static void refuse_shape(Resolver *r, const Setting *setting, const char *fault)
{
    const char *help = KEYS[setting->key].help;
    faults_error(&r->faults, setting_place(setting), "'%s' %s; write %.*s, separated by spaces",
                 span_excerpt(span_of(setting->value)).text, fault, (int)strcspn(help, ":"), help);
}

bool repeat_read(Resolver *r, const Setting *setting, const Part *parts, size_t count,
                 Repeat *repeat, Text *series)
{
    Span rest = span_of(setting->value);
    Span texts[MAX_PARTS];
    bool complete = true;
    for (size_t i = 0; i < count; i++) {
        texts[i] = take_quantity(&rest, series != NULL);
        complete &= parts[i].optional || !span_empty(texts[i]);
    }
    rest = span_trim(rest);
    if (series) {
        span_add_unquoted(rest, series);
        r->faults.out_of_memory |= series->failed;
        complete &= series->length > 0;
    }
    if (!complete || (!series && !span_empty(rest))) {
        refuse_shape(r, setting, complete ? "has too many parts" : "is incomplete");
        return false;
    }
    bool good = true;
    for (size_t i = 0; i < count; i++) {
        repeat->numbers[i] = NAN;
        if (!parts[i].optional || !(span_empty(texts[i]) || span_is(texts[i], "auto"))) {
            good &= value_quantity(r, setting, texts[i], parts[i].unit, *parts[i].range,
                                   &repeat->numbers[i]);
            repeat->count = i + 1;
        }
    }
    return good;
}
