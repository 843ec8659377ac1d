#include "io/json.h"

#include <math.h>
#include <string.h>

static void add_string(Text *json, const char *text)
{
    text_add(json, "\"");
    for (; *text; text++) {
        if ((unsigned char)*text < ' ') {
            text_add(json, "\\u%04x", (unsigned)*text);
        } else {
            text_add(json, "%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
        }
    }
    text_add(json, "\"");
}

static void begin_value(Text *json, const char *name)
{
    if (json->length > 0 && !strchr("{[", json->data[json->length - 1])) {
        text_add(json, ",");
    }
    if (name) {
        add_string(json, name);
        text_add(json, ":");
    }
}

void json_open(Text *json, const char *name, char bracket)
{
    begin_value(json, name);
    text_add(json, "%s%c", !name && bracket == '{' && json->length > 0 ? "\n" : "", bracket);
}

void json_close(Text *json, const char *brackets)
{
    text_add(json, "%s", brackets);
}

void json_text(Text *json, const char *name, const char *text)
{
    begin_value(json, name);
    add_string(json, text);
}

void json_number(Text *json, const char *name, double value)
{
    begin_value(json, name);
    const Word word = isfinite(value) ? number_word(value) : (Word){"null"};
    text_add(json, "%s%s", word.text, isfinite(value) && !strpbrk(word.text, ".e") ? ".0" : "");
}
