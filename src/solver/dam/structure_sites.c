#include "solver/dam/structure_sites.h"

#include <stdlib.h>

#include "case/keys.h"
#include "numerics/section/section.h"
#include "solver/grid/channel_sites.h"
#include "solver/grid/local_grid.h"

static double width_at_level(const Case *c, Site site, double level)
{
    const LocalGrid grid = grid_without_cells(c);
    return section_filled(&grid, site, fmax(level - site.z, H_FLOOR)).width;
}

Structure structure_on_face(const Case *c, int64_t face, double x, double crest, double length)
{
    const double at = c->x_start + (double)face * case_dx(c);
    if (isnan(length)) {
        length = fmin(width_at_level(c, channel_site_before(c, x), crest),
                      width_at_level(c, channel_site(c, x), crest));
    }
    const Opening weir = {OPENING_WEIR, .floor = crest, .width = length,
                          .coefficient = WEIR_COEFFICIENT};
    return (Structure){
        face, {channel_site_before(c, at), channel_site(c, at)}, {.of = {weir}, .count = 1}};
}

static int by_face(const void *one, const void *other)
{
    const int64_t faces[] = {((const Structure *)one)->face, ((const Structure *)other)->face};
    return (faces[0] > faces[1]) - (faces[0] < faces[1]);
}

size_t structures_list(const Case *c, const Structure *dam, Structure *structures,
                       const Polyline **gate_heights)
{
    const CaseStructure *const past = c->structures + c->structure_count;
    size_t count = 0;
    for (const CaseStructure *given = c->structures; given < past; given++) {
        if (given->kind != STRUCTURE_LOSS) {
            structures[count] =
                structure_on_face(c, given->face, given->x, given->level, given->length);
            Opening *opening = &structures[count++].openings.of[0];
            opening->kind = given->kind == STRUCTURE_GATE ? OPENING_GATE : OPENING_WEIR;
            opening->coefficient = given->coefficient;
        }
    }
    if (c->dam.stands && dam->face > 0) {
        structures[count++] = *dam;
    }
    qsort(structures, count, sizeof *structures, by_face);
    for (const CaseStructure *given = c->structures; given < past; given++) {
        if (given->kind == STRUCTURE_GATE) {
            const Structure *gate = bsearch(&(Structure){.face = given->face}, structures, count,
                                            sizeof *structures, by_face);
            gate_heights[gate - structures] = &given->opening;
        }
    }
    return count;
}
