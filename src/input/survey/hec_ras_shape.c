#include "input/survey/hec_ras_shape.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In the file's unit. A levee above the ground is a wall, which adds to the wetted perimeter. */
static const double LEVEE_THICKNESS = 1e-3;

enum { PAIRS_PER_LINE = 5 };

static bool is_normal_mode(const RasArray *array)
{
    Span options = array->options;
    return array->line > 0 && number_scan(ras_take_item(&options)).value == 0;
}

static bool copy_ground(SurveyReader *reader, const RasArray *ground, CrossSection *shape)
{
    for (size_t i = 0; i < ground->count; i++) {
        const GroundPoint point = {ground->values[2 * i], ground->values[2 * i + 1], NAN};
        if (i > 0 && point.y < shape->points[i - 1].y) {
            return reader_error(reader, ground->line + 1 + i / PAIRS_PER_LINE,
                                "the station %s is less than the one before it; correct it",
                                number_word(point.y).text);
        }
        shape->points[shape->count++] = point;
    }
    return true;
}

/* The highest point at a station, which is added if there is none. Beyond an end, that end. */
static size_t point_at(CrossSection *shape, double y)
{
    GroundPoint *points = shape->points;
    y = fmin(fmax(y, points[0].y), points[shape->count - 1].y);
    size_t i = 0;
    while (points[i].y < y) {
        i++;
    }
    if (points[i].y > y) {
        const GroundPoint a = points[i - 1];
        const GroundPoint b = points[i];
        memmove(&points[i + 1], &points[i], (shape->count++ - i) * sizeof *points);
        points[i] = (GroundPoint){y, a.z + (b.z - a.z) * ((y - a.y) / (b.y - a.y)), a.roughness};
    }
    size_t highest = i;
    for (; i < shape->count && points[i].y == y; i++) {
        highest = points[i].z > points[highest].z ? i : highest;
    }
    return highest;
}

/* Each n holds from its station on. Three in the normal mode belong to the three parts. */
static void spread_roughness(const RasSection *found, CrossSection *shape)
{
    const RasArray *array = &found->arrays[RAS_ROUGHNESS];
    const bool by_part = array->count == 3 && is_normal_mode(array);
    for (size_t i = 0; i < array->count; i++) {
        const double station = by_part && i > 0 ? found->bank[i - 1] : array->values[3 * i];
        const double n = array->values[3 * i + 1];
        if (i > 0 && (isnan(station) || n == 0 || (isnan(n) && !by_part))) {
            continue;
        }
        for (size_t k = i > 0 ? point_at(shape, station) : 0; k < shape->count; k++) {
            shape->points[k].roughness = n > 0 ? n : NAN;
        }
    }
}

/* A side of the channel runs from its bank to the nearest change of roughness. */
static bool has_steep_side(const CrossSection *shape, double composite_slope)
{
    const GroundPoint *bank[SIDES] = {&shape->points[shape->bank[LEFT]],
                                      &shape->points[shape->bank[RIGHT]]};
    const GroundPoint *toe[SIDES] = {NULL, NULL};
    for (const GroundPoint *p = bank[LEFT] + 1; p < bank[RIGHT]; p++) {
        if (p->roughness != p[-1].roughness && !isnan(p->roughness)) {
            toe[LEFT] = toe[LEFT] ? toe[LEFT] : p;
            toe[RIGHT] = p;
        }
    }
    bool steep = false;
    for (Side side = LEFT; side < SIDES && toe[side]; side++) {
        steep |= fabs(toe[side]->y - bank[side]->y) <
                 composite_slope * fabs(toe[side]->z - bank[side]->z);
    }
    return steep;
}

/* In the normal mode the first block reaches to the left end and the second to the right, and a
 * station of 0 stands for none. A block without a level is never overtopped. */
static void add_blocks(const RasSection *found, int which, CrossSection *shape)
{
    const RasArray *array = &found->arrays[which];
    double top = -INFINITY;
    for (size_t i = 0; i < shape->count; i++) {
        top = fmax(top, shape->points[i].z);
    }
    for (size_t i = 0; i < array->count; i++) {
        const double *values = &array->values[3 * i];
        GroundBlock block = {which == RAS_OBSTRUCTIONS ? BLOCK_OBSTRUCTION
                             : found->permanent[i]     ? BLOCK_PERMANENT
                                                       : BLOCK_INEFFECTIVE,
                             values[0], values[1], values[2]};
        if (is_normal_mode(array) && i < SIDES) {
            const double edge = i == LEFT ? block.to : block.from;
            if (edge == 0 && (isnan(block.level) || shape->points[0].y >= 0)) {
                continue;
            }
            block.from = i == LEFT ? -INFINITY : edge;
            block.to = i == LEFT ? edge : INFINITY;
        } else if (block.from > block.to) {
            block.from = values[1];
            block.to = values[0];
        }
        if (isnan(block.level)) {
            block.level = block.kind == BLOCK_OBSTRUCTION ? top : INFINITY;
        }
        if (block.from < block.to) {
            shape->blocks[shape->block_count++] = block;
        }
    }
}

static void add_levee(const RasSection *found, Side side, CrossSection *shape)
{
    const double station = found->levee[side].station;
    if (isnan(station)) {
        return;
    }
    const double ground = shape->points[point_at(shape, station)].z;
    const double level = fmax(found->levee[side].level, ground);
    const double behind = side == LEFT ? -1 : 1;
    const double end = behind * INFINITY;
    const double back = station + behind * LEVEE_THICKNESS;
    shape->blocks[shape->block_count++] =
        (GroundBlock){BLOCK_LEVEE, fmin(station, end), fmax(station, end), level};
    if (level > ground) {
        shape->blocks[shape->block_count++] =
            (GroundBlock){BLOCK_OBSTRUCTION, fmin(station, back), fmax(station, back), level};
    }
}

/* Also cuts the blocks to the section, and drops those that lie beyond it. */
static void convert_to_metres(CrossSection *shape, double scale)
{
    const double first = shape->points[0].y;
    const double last = shape->points[shape->count - 1].y;
    size_t kept = 0;
    for (size_t i = 0; i < shape->block_count; i++) {
        const GroundBlock block = shape->blocks[i];
        shape->blocks[kept] = (GroundBlock){block.kind, fmax(block.from, first) * scale,
                                            fmin(block.to, last) * scale, block.level * scale};
        kept += shape->blocks[kept].from < shape->blocks[kept].to;
    }
    shape->block_count = kept;
    for (size_t i = 0; i < shape->count; i++) {
        shape->points[i].y *= scale;
        shape->points[i].z *= scale;
    }
}

void ras_make_shape(SurveyReader *reader, const RasSection *found, double composite_slope,
                    SurveyedSection *section)
{
    CrossSection *shape = &section->shape;
    const RasArray *arrays = found->arrays;
    const size_t at_sides = 2 * (size_t)SIDES; /* points: banks and levees. Blocks: two a levee */
    const size_t blocks = arrays[RAS_INEFFECTIVE].count + arrays[RAS_OBSTRUCTIONS].count + at_sides;
    const size_t points = arrays[RAS_GROUND].count + arrays[RAS_ROUGHNESS].count + at_sides;
    shape->blocks = faults_need(reader->faults, malloc(blocks * sizeof *shape->blocks));
    if (!shape->blocks || !reader_allot_points(reader, section, points) ||
        !copy_ground(reader, &arrays[RAS_GROUND], shape)) {
        return;
    }
    if (found->bank[LEFT] > found->bank[RIGHT]) {
        reader_error(reader, found->bank_line, "the left bank is beyond the right one; swap them");
        return;
    }
    if (!found->roughness_unusable) {
        spread_roughness(found, shape);
    }
    add_blocks(found, RAS_INEFFECTIVE, shape);
    add_blocks(found, RAS_OBSTRUCTIONS, shape);
    for (Side side = LEFT; side < SIDES; side++) {
        add_levee(found, side, shape);
    }
    for (Side side = LEFT; side < SIDES; side++) {
        shape->bank[side] = point_at(shape, found->bank[side]);
    }
    shape->composite = has_steep_side(shape, composite_slope);
    convert_to_metres(shape, reader_scale(reader));
}
