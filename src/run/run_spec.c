#include "run/run_spec.h"

#include <inttypes.h>
#include <stdio.h>

#include "solver/grid/local_grid.h"

bool run_spec_init(RunSpec *spec, const Case *c, const Team *team, bool is_level, Status *status)
{
    *spec = (RunSpec){.c = c, .team = team, .is_level = is_level};
    case_identity(c, &spec->identity);
    text_add(&spec->identity, "%s", is_level ? "sweep = true\n" : "");
    case_describe(c, &spec->description);
    return text_complete(&spec->identity, status) && text_complete(&spec->description, status);
}

void run_spec_free(RunSpec *spec)
{
    text_free(&spec->identity);
    text_free(&spec->description);
}

Path run_path(const Case *c, bool is_level, const char *suffix)
{
    char ending[64];
    if (is_level) {
        snprintf(ending, sizeof ending, "_nx%" PRId64 "%s", c->nx, suffix);
    }
    return path_in(c->output_dir, c->name, is_level ? ending : suffix);
}

/* The first format_version that the present channel scheme wrote. */
enum { CHANNEL_SCHEME_VERSION = 3 };

bool scheme_has_changed(const Case *c, int version)
{
    return version < CHANNEL_SCHEME_VERSION && kernel_kind(c) == HANCOCK_CHANNEL;
}
