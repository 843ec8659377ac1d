#include "solver/dam/structure_sites.h"

#include <stdlib.h>

#include "case/keys.h"
#include "numerics/section/ground_profile.h"
#include "solver/grid/channel_sites.h"
#include "solver/grid/local_grid.h"

static Structure wall_on_face(const Case *c, int64_t face)
{
    const double x = c->x_start + (double)face * case_dx(c);
    return (Structure){.face = face, .site = {channel_site_before(c, x), channel_site(c, x)}};
}

static double width_at_level(const Case *c, Site site, double level)
{
    const LocalGrid grid = grid_without_cells(c);
    return ground_width(&grid, site, fmax(level - site.z, H_FLOOR), STORED_AREA);
}

Structure dam_structure(const Case *c)
{
    const CaseDam *given = &c->dam;
    const double width = fmin(width_at_level(c, channel_site_before(c, given->x), given->crest),
                              width_at_level(c, channel_site(c, given->x), given->crest));
    Structure dam = wall_on_face(c, given->face);
    openings_add(&dam.openings,
                 (Opening){OPENING_WEIR, .floor = given->crest,
                           .width = isnan(given->crest_length) ? width : given->crest_length,
                           .coefficient = WEIR_COEFFICIENT});
    return dam;
}

static Structure structure_of(const Case *c, const CaseStructure *given, Status *status)
{
    Opening opening = {OPENING_WEIR, .floor = given->level, .width = given->length,
                       .coefficient = given->coefficient};
    if (given->kind == STRUCTURE_GATE) {
        opening.kind = OPENING_GATE;
        opening.heights = &given->opening;
    } else if (isnan(given->length)) {
        const LocalGrid grid = grid_without_cells(c);
        const Site sites[] = {channel_site_before(c, given->x), channel_site(c, given->x)};
        opening.kind = OPENING_SILL;
        if (!ground_profile(&grid, sites, given->level, &opening.crest)) {
            status_record(status, STATUS_FAILED, "out of memory");
        }
    }
    Structure structure = wall_on_face(c, given->face);
    openings_add(&structure.openings, opening);
    return structure;
}

static int by_face(const void *one, const void *other)
{
    const int64_t faces[] = {((const Structure *)one)->face, ((const Structure *)other)->face};
    return (faces[0] > faces[1]) - (faces[0] < faces[1]);
}

Structure *structures_list(const Case *c, size_t *count, Status *status)
{
    Structure *list = allocate(c->structure_count + 1, sizeof *list, status);
    *count = 0;
    if (!list) {
        return NULL;
    }
    for (size_t k = 0; k < c->structure_count; k++) {
        if (c->structures[k].kind != STRUCTURE_LOSS) {
            list[(*count)++] = structure_of(c, &c->structures[k], status);
        }
    }
    if (c->dam.stands && c->dam.face > 0) {
        list[(*count)++] = dam_structure(c);
    }
    qsort(list, *count, sizeof *list, by_face);
    return list;
}

void structures_free(Structure *structures, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        for (int i = 0; i < structures[k].openings.count; i++) {
            ground_profile_free(&structures[k].openings.of[i].crest);
        }
    }
    free(structures);
}
