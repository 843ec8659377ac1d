/* The case in which the dam holds. */
#include <stdlib.h>
#include <string.h>

#include "case/keys.h"
#include "case/name.h"

/* One allocation. */
typedef struct {
    Case c;
    CaseOrigin origin;
    char names[]; /* the title, and then NAME */
} Intact;

static void take_out_breach(Case *c)
{
    c->dam.breach.mode = BREACH_NONE;
    c->without_failure = false;
    c->observation_count = 0;
    for (KeyId key = KEY_BREACH; key <= KEY_BREACH_PIPE_LEVEL; key++) {
        c->origin->in_effect[key] = false;
    }
    c->origin->in_effect[KEY_WITHOUT_FAILURE] = c->origin->in_effect[KEY_OBSERVED] = false;
}

Case *case_without_failure(const Case *c, Status *status)
{
    Text title = {0};
    Text name = {0};
    text_add(&title, "%s without failure", c->scenario_name);
    name_for_files(text_string(&title), &name);
    Intact *intact = text_complete(&title, status) && text_complete(&name, status)
                         ? allocate(1, sizeof *intact + title.length + name.length + 2, status)
                         : NULL;
    if (intact) {
        intact->c = *c;
        intact->origin = *c->origin;
        intact->c.origin = &intact->origin;
        intact->c.scenario_name = memcpy(intact->names, title.data, title.length);
        intact->c.name = memcpy(intact->names + title.length + 1, name.data, name.length);
        take_out_breach(&intact->c);
    }
    text_free(&title);
    text_free(&name);
    return intact ? &intact->c : NULL;
}
