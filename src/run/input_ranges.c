#include "run/input_ranges.h"

#include <math.h>
#include <stdio.h>

#include "case/channel_place.h"

static const Extent NO_EXTENT = {INFINITY, -INFINITY};

static void put_range(Dataset *file, const char *key, Extent range, Status *status)
{
    if (range.least <= range.greatest) {
        char name[64];
        snprintf(name, sizeof name, "%s_least", key);
        dataset_put_real(file, name, range.least, status);
        snprintf(name, sizeof name, "%s_greatest", key);
        dataset_put_real(file, name, range.greatest, status);
    }
}

static Extent range_of(const Polyline *line, double from, double to)
{
    return line->count > 0 ? polyline_extent(line, from, to) : NO_EXTENT;
}

/* A smooth wall, whose roughness is 0 or unknown, is left out. */
static Extent surveyed_roughness(const Survey *survey, bool of_overbanks)
{
    Extent range = NO_EXTENT;
    for (size_t i = 0; i < survey->count; i++) {
        const CrossSection *shape = &survey->sections[i].shape;
        for (size_t k = 0; k + 1 < shape->count; k++) {
            const bool is_overbank = k < shape->bank[LEFT] || k >= shape->bank[RIGHT];
            const double roughness = shape->points[k].roughness;
            if (is_overbank == of_overbanks && roughness > 0) {
                range = (Extent){fmin(range.least, roughness), fmax(range.greatest, roughness)};
            }
        }
    }
    return range;
}

static void put_roughness(Dataset *file, const Case *c, Status *status)
{
    if (c->is_surveyed) {
        put_range(file, "roughness", surveyed_roughness(&c->survey, false), status);
        put_range(file, "overbank_roughness", surveyed_roughness(&c->survey, true), status);
        return;
    }
    Extent range = range_of(&c->roughness, c->x_start, c->x_start + c->length);
    if (roughness_law(c) == FRICTION_STRICKLER && c->roughness.count > 0) {
        range = (Extent){1 / range.greatest, 1 / range.least}; /* the case keeps n = 1 / K */
    }
    put_range(file, "roughness", range, status);
}

void input_ranges_put(Dataset *file, const Case *c, Status *status)
{
    if (c->friction != FRICTION_NONE) {
        put_roughness(file, c, status);
    }
    const struct {
        const char *key;
        const Polyline *line;
    } series[] = {
        {"bc_left_discharge", &c->end[LEFT].discharge},
        {"bc_right_discharge", &c->end[RIGHT].discharge},
        {"bc_left_level", &c->end[LEFT].level},
        {"bc_right_level", &c->end[RIGHT].level},
        {"rain", &c->rain},
    };
    for (size_t k = 0; k < sizeof series / sizeof *series; k++) {
        put_range(file, series[k].key, range_of(series[k].line, 0, c->t_final), status);
    }
}
