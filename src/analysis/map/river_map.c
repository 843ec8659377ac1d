#include "analysis/map/river_map.h"

#include <stdlib.h>

#include "base/sorted.h"
#include "input/survey/survey_map.h"

/* The river's line is not followed between two sections if it is longer than this times both their
 * distance apart and their difference in x. One of them has then met it in another meander. */
static const double LONGEST_DETOUR = 2;

/* A map is in metres or in feet if the sections' widths on it agree within this factor. */
static const double SCALE_TOLERANCE = 1.5;

/* The sine of the least angle between a section and the river that shows which bank is which. */
static const double CLEARLY_ACROSS = 0.5;

/* Two straight pieces cross if they miss by no more than this share of their lengths, for a corner
 * of one line is often drawn on the other, and then rounded. */
static const double NEAR_MISS = 1e-4;

size_t track_next(const Track *track, double at)
{
    return count_up_to(&track->points->at, sizeof *track->points, track->count, at);
}

PlanePoint track_at(const Track *track, double at)
{
    const TrackPoint *p = track->points;
    if (track->count == 1) {
        return p->point;
    }
    p += last_up_to(&p->at, sizeof *p, track->count - 1, at);
    return plane_between(p[0].point, p[1].point, (at - p[0].at) / (p[1].at - p[0].at));
}

/* A point that goes back, as under an overhang, is left out. */
static void track_add(Track *track, double at, PlanePoint point)
{
    if (track->count == 0 || at > track->points[track->count - 1].at) {
        track->points[track->count++] = (TrackPoint){at, point};
    }
}

/* Returns the distance of the point along the track. */
static double track_extend(Track *track, PlanePoint point)
{
    const TrackPoint *last = track->count > 0 ? &track->points[track->count - 1] : NULL;
    const double at = last ? last->at + plane_distance(last->point, point) : 0;
    track_add(track, at, point);
    return at;
}

static PlanePoint point_of(MapPoint point)
{
    return (PlanePoint){point.easting, point.northing};
}

/* The middle of the channel's lowest stretch. */
static double thalweg_of(const CrossSection *shape)
{
    const GroundPoint *first = &shape->points[shape->bank[LEFT]], *last = first;
    for (const GroundPoint *p = first; p <= &shape->points[shape->bank[RIGHT]]; p++) {
        first = p->z < first->z ? p : first;
        last = p == first || (p == last + 1 && p->z == last->z) ? p : last;
    }
    return section_across(shape, (first->y + last->y) / 2);
}

/* One that has no line gets room for two points. */
static bool take_section(const SurveyedSection *surveyed, PlacedSection *section)
{
    const CrossSection *shape = &surveyed->shape;
    *section = (PlacedSection){surveyed,
                               {calloc(surveyed->map_count + 2, sizeof(TrackPoint)), 0},
                               section_across(shape, shape->points[shape->count - 1].y),
                               .thalweg = thalweg_of(shape)};
    for (size_t k = 0;
         section->line.points && section_is_placed(surveyed) && k < surveyed->map_count; k++) {
        track_add(&section->line, section_across(shape, surveyed->map[k].offset),
                  point_of(surveyed->map[k]));
    }
    return section->line.points;
}

static PlanePoint end_of(const PlacedSection *section, Side side)
{
    return track_at(&section->line, side == LEFT ? 0 : section->width);
}

static double map_width(const PlacedSection *section)
{
    return plane_distance(end_of(section, LEFT), end_of(section, RIGHT));
}

static double unit_of(const RiverMap *map)
{
    double metres = 0, units = 0;
    for (size_t k = 0; k < map->count; k++) {
        const Track *line = &map->sections[k].line;
        for (size_t i = 1; i < line->count; i++) {
            metres += line->points[i].at - line->points[i - 1].at;
            units += plane_distance(line->points[i - 1].point, line->points[i].point);
        }
    }
    const double scale = metres / units;
    const double unit = scale * scale > METRES_PER_FOOT ? 1 : METRES_PER_FOOT;
    return fmax(scale / unit, unit / scale) < SCALE_TOLERANCE ? unit : NAN;
}

/* Where the section's line crosses the river's, nearest to its thalweg. If it does not, that
 * thalweg, with NAN for its distance along the river. */
static TrackPoint centre_of(const PlacedSection *section, const Track *river)
{
    const PlanePoint thalweg = track_at(&section->line, section->thalweg);
    TrackPoint centre = {NAN, thalweg};
    double nearest = INFINITY;
    for (size_t i = 1; i < section->line.count; i++) {
        const PlanePoint a = section->line.points[i - 1].point, b = section->line.points[i].point;
        const PlanePoint cut = plane_from_to(a, b);
        for (const TrackPoint *p = river->points; p + 1 < river->points + river->count; p++) {
            const PlanePoint step = plane_from_to(p[0].point, p[1].point);
            const PlanePoint gap = plane_from_to(a, p->point);
            const double of_cut = plane_cross(gap, step) / plane_cross(cut, step);
            const double of_step = plane_cross(gap, cut) / plane_cross(cut, step);
            const PlanePoint point = plane_moved(a, of_cut, cut);
            if (fmax(fabs(of_cut - 0.5), fabs(of_step - 0.5)) < 0.5 + NEAR_MISS &&
                plane_distance(point, thalweg) < nearest) {
                nearest = plane_distance(point, thalweg);
                centre = (TrackPoint){p[0].at + of_step * (p[1].at - p[0].at), point};
            }
        }
    }
    return centre;
}

/* Whether the river's line leads from the centre of one section to that of the next. */
static bool leads_on(const PlacedSection *a, TrackPoint from, const PlacedSection *b, TrackPoint to)
{
    const double scale = (map_width(a) + map_width(b)) / (a->width + b->width);
    const double length = scale * (b->surveyed->shape.x - a->surveyed->shape.x);
    return to.at - from.at <= LONGEST_DETOUR * fmax(length, plane_distance(from.point, to.point));
}

/* Gives the sections between a and b, which have no coordinates, straight lines. */
static void place_between(const RiverMap *map, const PlacedSection *a, const PlacedSection *b,
                          PlacedSection *section)
{
    const double x = a->surveyed->shape.x, length = b->surveyed->shape.x - x;
    const double share = length > 0 ? (section->surveyed->shape.x - x) / length : 0;
    section->along = a->along + share * (b->along - a->along);
    section->is_reversed = a->is_reversed;
    for (Side side = LEFT; side < SIDES; side++) {
        const double at = side == LEFT ? 0 : section->width;
        TrackPoint ends[SIDES];
        for (Side end = LEFT; end < SIDES; end++) {
            const PlacedSection *known = end == LEFT ? a : b;
            const double sense = known->is_reversed == a->is_reversed ? 1 : -1;
            ends[end].at = known->along;
            ends[end].point = plane_moved(track_at(&map->axis, known->along),
                                          sense * (at - section->thalweg) / known->width,
                                          plane_from_to(end_of(known, LEFT), end_of(known, RIGHT)));
        }
        track_add(&section->line, at, river_carry(map, ends[LEFT], ends[RIGHT], section->along));
    }
}

/* No point of the river is taken twice, so the axis has room. */
static void lay_axis(RiverMap *map, const Track *river)
{
    const PlacedSection *before = NULL;
    TrackPoint from = {0};
    size_t next = 0;
    for (PlacedSection *section = map->sections; section < map->sections + map->count; section++) {
        if (section->line.count == 0) {
            continue;
        }
        const TrackPoint to = centre_of(section, river);
        const bool follows = before && leads_on(before, from, section, to);
        for (; follows && next < river->count && river->points[next].at < to.at; next++) {
            if (river->points[next].at > from.at) {
                track_extend(&map->axis, river->points[next].point);
            }
        }
        section->along = track_extend(&map->axis, to.point);
        before = section;
        from = to;
    }
}

/* The sine of the angle from the axis, between two places on it, to the section. */
static double angle_to(const RiverMap *map, double from, double to, const PlacedSection *section)
{
    return plane_cross(plane_direction(track_at(&map->axis, from), track_at(&map->axis, to)),
                       plane_direction(end_of(section, LEFT), end_of(section, RIGHT)));
}

static bool are_opposed(const RiverMap *map, const PlacedSection *a, const PlacedSection *b)
{
    const double middle = (a->along + b->along) / 2;
    const double first = angle_to(map, a->along, middle, a);
    const double second = angle_to(map, middle, b->along, b);
    if (b->along > a->along && fmin(fabs(first), fabs(second)) > CLEARLY_ACROSS) {
        return first * second < 0;
    }
    return b->surveyed->shape.x == a->surveyed->shape.x &&
           plane_dot(plane_from_to(end_of(a, LEFT), end_of(a, RIGHT)),
                     plane_from_to(end_of(b, LEFT), end_of(b, RIGHT))) < 0;
}

static void complete_sections(RiverMap *map)
{
    PlacedSection *a = map->sections;
    for (PlacedSection *b = a + 1; b < map->sections + map->count; b++) {
        if (b->line.count > 0) {
            b->is_reversed = a->is_reversed != are_opposed(map, a, b);
            for (PlacedSection *section = a + 1; section < b; section++) {
                place_between(map, a, b, section);
            }
            a = b;
        }
    }
}

bool river_map_make(const Survey *survey, RiverMap *map)
{
    size_t first = 0, end = survey->count;
    while (!section_is_placed(&survey->sections[first])) {
        first++;
    }
    while (!section_is_placed(&survey->sections[end - 1])) {
        end--;
    }
    const size_t room = survey->river_count + end - first;
    *map = (RiverMap){calloc(end - first, sizeof *map->sections), first,
                      .axis = {calloc(room, sizeof(TrackPoint)), 0}};
    Track river = {calloc(room, sizeof(TrackPoint)), 0};
    bool ok = map->sections && map->axis.points && river.points;
    for (; ok && first + map->count < end; map->count++) {
        ok = take_section(&survey->sections[first + map->count], &map->sections[map->count]);
    }
    for (size_t k = 0; ok && k < survey->river_count; k++) {
        track_extend(&river, point_of(survey->river[k]));
    }
    if (ok) {
        map->metres_per_unit = unit_of(map);
        lay_axis(map, &river);
        complete_sections(map);
    }
    free(river.points);
    return ok;
}

void river_map_free(RiverMap *map)
{
    for (size_t k = 0; k < map->count; k++) {
        free(map->sections[k].line.points);
    }
    free(map->sections);
    free(map->axis.points);
}

static bool is_up_to(const void *section, const void *x)
{
    return ((const PlacedSection *)section)->surveyed->shape.x <= *(const double *)x;
}

const PlacedSection *river_section_before(const RiverMap *map, double x)
{
    const size_t count =
        count_leading(map->sections, sizeof *map->sections, map->count - 1, is_up_to, &x);
    return count > 0 && x <= map->sections[map->count - 1].surveyed->shape.x
               ? &map->sections[count - 1]
               : NULL;
}

double river_along(const PlacedSection *before, double x)
{
    const double first = before[0].surveyed->shape.x, last = before[1].surveyed->shape.x;
    const double share = last > first ? (x - first) / (last - first) : 0;
    return before[0].along + share * (before[1].along - before[0].along);
}

/* The direction of the river, smoothed over `reach` to either side. */
static PlanePoint heading(const Track *axis, double along, double reach)
{
    return plane_direction(track_at(axis, along - reach), track_at(axis, along + reach));
}

/* How far a point lies ahead of the axis, and to the left of it. */
static PlanePoint seen_from_axis(const Track *axis, double along, double reach, PlanePoint point)
{
    const PlanePoint ahead = heading(axis, along, reach);
    const PlanePoint offset = plane_from_to(track_at(axis, along), point);
    return (PlanePoint){plane_dot(ahead, offset), plane_cross(ahead, offset)};
}

/* The point keeps its place beside the river. The farther out it is, the more the river's direction
 * is smoothed for it, so that a small meander does not swing a wide floodplain about. */
PlanePoint river_carry(const RiverMap *map, TrackPoint start, TrackPoint end, double along)
{
    const Track *axis = &map->axis;
    const double share = end.at > start.at ? (along - start.at) / (end.at - start.at) : 0;
    const size_t next = track_next(axis, start.at);
    if (next == axis->count || axis->points[next].at >= end.at) {
        return plane_between(start.point, end.point, share);
    }
    const double reach = fmax(plane_distance(start.point, track_at(axis, start.at)),
                              plane_distance(end.point, track_at(axis, end.at)));
    const PlanePoint seen = plane_between(seen_from_axis(axis, start.at, reach, start.point),
                                          seen_from_axis(axis, end.at, reach, end.point), share);
    const PlanePoint ahead = heading(axis, along, reach), left = {-ahead.north, ahead.east};
    return plane_moved(plane_moved(track_at(axis, along), seen.east, ahead), seen.north, left);
}
