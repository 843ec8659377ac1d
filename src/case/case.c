#include "case/case.h"

#include <stdlib.h>

#include "case/keys.h"

static void free_polyline(Polyline *line)
{
    free(line->at);
    free(line->value);
}

void case_free(Case *c)
{
    if (!c) {
        return;
    }
    for (KeyId key = 0; key < KEY_COUNT; key++) {
        if (KEYS[key].type == VALUE_LABEL || KEYS[key].type == VALUE_FOLDER) {
            free(*(char **)key_field(key, c));
        } else if (KEYS[key].type == VALUE_LINE) {
            free_polyline(key_field(key, c));
        }
        free(c->origin->table_path[key]);
    }
    for (size_t i = 0; i < c->inflow_count; i++) {
        free_polyline(&c->inflows[i].discharge);
        free(c->origin->inflow_paths[i]);
    }
    free_polyline(&c->initial_surface);
    free_polyline(&c->initial_flow);
    free_polyline(&c->bed);
    free_polyline(&c->width);
    free_polyline(&c->roughness);
    sections_free(&c->sections);
    survey_free(&c->survey);
    free(c->inflows);
    free(c->gauges);
    free(c->name);
    free(c->warnings);
    free(c->origin->inflow_paths);
    free(c->origin);
    free(c);
}

const char *scheme_name(SchemeKind scheme)
{
    return scheme == SCHEME_HANCOCK ? "hancock" : "muscl-hllc";
}
