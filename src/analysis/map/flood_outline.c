/* Each stretch of water on a section is joined to those that face it on the next, by a band of
 * triangles. Bands may fold or overlap, as on a tight bend; the outline is their union. */
#include "analysis/map/flood_outline.h"

#include <stdlib.h>

#include "base/status.h"
#include "numerics/section/section_ground.h"

/* A stretch of water, in m across its section, times -1 if that is reversed. */
typedef struct {
    double from, to;
} Pond;

/* The water on one section. A dry one has a pond of no width at its thalweg. */
typedef struct {
    const PlacedSection *section;
    double sense;   /* -1 if it is reversed, else 1 */
    double thalweg; /* as a pond's ends, and not outside the outermost */
    Pond *ponds;    /* in order, for free() */
    size_t count;
} Waterline;

/* The ground goes back under an overhang, so a pond may join several before it. */
static void add_pond(Waterline *water, Pond pond)
{
    while (water->count > 0 && pond.from <= water->ponds[water->count - 1].to) {
        const Pond last = water->ponds[--water->count];
        pond = (Pond){fmin(pond.from, last.from), fmax(pond.to, last.to)};
    }
    water->ponds[water->count++] = pond;
}

static void find_ponds(Waterline *water, const Ground *ground, double height)
{
    const bool is_reversed = water->section->is_reversed;
    double from = is_reversed ? -water->section->width : 0;
    for (size_t k = 0; k < ground->count; k++) {
        const Strip *strip = &ground->strips[is_reversed ? ground->count - 1 - k : k];
        const double share = height > strip->fills ? strip_wet_share(strip, height) : 0;
        const double to = from + strip->run, dry = (1 - share) * strip->run;
        if (share * strip->run > 0) {
            const bool rises = (strip->start < strip->end) != is_reversed;
            add_pond(water, rises ? (Pond){from, to - dry} : (Pond){from + dry, to});
        }
        from = to;
    }
}

/* `height` is a level, or if `is_depth` a depth over the section's lowest point. */
static Waterline waterline_of(const PlacedSection *section, double height, bool is_depth)
{
    Waterline water = {section, .sense = section->is_reversed ? -1 : 1};
    Ground ground;
    if (ground_lay(&section->surveyed->shape, false, &ground)) {
        water.ponds = calloc(ground.count, sizeof *water.ponds);
    }
    if (water.ponds) {
        const double thalweg = water.sense * section->thalweg;
        find_ponds(&water, &ground, is_depth ? height : height - ground.z);
        if (water.count == 0) {
            add_pond(&water, (Pond){thalweg, thalweg});
        }
        water.thalweg = fmin(fmax(thalweg, water.ponds[0].from), water.ponds[water.count - 1].to);
    }
    free(ground.strips);
    return water;
}

static PlanePoint point_at(const Waterline *water, double at)
{
    return track_at(&water->section->line, water->sense * at);
}

/* From the thalweg to the outermost edge on the side that `sign` gives. */
static double spread(const Waterline *water, double sign)
{
    return sign < 0 ? water->thalweg - water->ponds[0].from
                    : water->ponds[water->count - 1].to - water->thalweg;
}

/* A measure that two sections share: -1 and 1 at the outermost edges, and 0 at the thalweg. */
static double bearing_of(const Waterline *water, double at)
{
    const double offset = at - water->thalweg;
    return offset == 0 ? 0 : offset / spread(water, offset);
}

static double place_of_bearing(const Waterline *water, double bearing)
{
    return water->thalweg + bearing * spread(water, bearing);
}

static Pond bearings_of(const Waterline *water, size_t k)
{
    return (Pond){k == 0 ? -1 : bearing_of(water, water->ponds[k].from),
                  k + 1 == water->count ? 1 : bearing_of(water, water->ponds[k].to)};
}

/* The next place beyond `at` where a band needs a corner: the thalweg, or a bend of the line. The
 * bands above and below a section so have the same corners on it, and leave no gap. */
static double next_corner(const Waterline *water, double at, double end)
{
    const Track *line = &water->section->line;
    const double own = water->sense * at;
    size_t next = track_next(line, water->sense > 0 ? own : nextafter(own, -INFINITY));
    next -= water->sense < 0;
    end = next < line->count ? fmin(end, water->sense * line->points[next].at) : end;
    return at < water->thalweg ? fmin(end, water->thalweg) : end;
}

/* A line across the water, at a section or at a jump. Between two sections it has the ponds of the
 * nearer, and lies between that one's waterline and the farther one's at the same depth. */
typedef struct {
    Waterline near, far; /* on a section, `far` has no ponds */
    double along;
} Transect;

static TrackPoint point_across(const RiverMap *map, const Transect *transect, double at)
{
    const Waterline *near = &transect->near, *far = &transect->far;
    const TrackPoint own = {near->section->along, point_at(near, at)};
    if (!far->ponds) {
        return own;
    }
    const double bearing = at <= near->ponds[0].from               ? -1
                           : at >= near->ponds[near->count - 1].to ? 1
                                                                   : bearing_of(near, at);
    const TrackPoint other = {far->section->along, point_at(far, place_of_bearing(far, bearing))};
    return (TrackPoint){transect->along, near->section < far->section
                                             ? river_carry(map, own, other, transect->along)
                                             : river_carry(map, other, own, transect->along)};
}

/* The outline is drawn twice: first only to find its extent. */
typedef struct {
    const RiverMap *map;
    Transect ends[SIDES]; /* two successive ones */
    Polygons *polygons;   /* NULL the first time */
    PlanePoint low, high;
} Drawing;

static void draw_triangle(Drawing *d, PlanePoint a, PlanePoint b, PlanePoint c)
{
    const PlanePoint corners[] = {a, b, c};
    for (const PlanePoint *p = corners; p < corners + COUNT_OF(corners); p++) {
        d->low = (PlanePoint){fmin(d->low.east, p->east), fmin(d->low.north, p->north)};
        d->high = (PlanePoint){fmax(d->high.east, p->east), fmax(d->high.north, p->north)};
    }
    if (d->polygons) {
        polygons_add_triangle(d->polygons, a, b, c);
    }
}

/* Fills between two ways down the river, each from a place on one section to one on the next. */
static void draw_lane(Drawing *d, const double one[SIDES], const double other[SIDES])
{
    const Transect *a = &d->ends[LEFT], *b = &d->ends[RIGHT];
    const TrackPoint start[] = {point_across(d->map, a, one[LEFT]),
                                point_across(d->map, a, other[LEFT])};
    const TrackPoint end[] = {point_across(d->map, b, one[RIGHT]),
                              point_across(d->map, b, other[RIGHT])};
    const Track *axis = &d->map->axis;
    PlanePoint last[] = {start[0].point, start[1].point};
    bool arrived = false;
    for (size_t k = track_next(axis, a->along); !arrived; k++) {
        arrived = k == axis->count || axis->points[k].at >= b->along;
        for (size_t way = 0; way < COUNT_OF(last); way++) {
            const PlanePoint next =
                arrived ? end[way].point
                        : river_carry(d->map, start[way], end[way], axis->points[k].at);
            draw_triangle(d, last[0], last[1], next);
            last[way] = next;
        }
    }
}

/* Goes across both ponds at once, always on the one whose next corner has the lesser bearing. */
static void draw_band(Drawing *d, Pond above, Pond below)
{
    const double end[SIDES] = {above.to, below.to};
    double at[SIDES] = {above.from, below.from};
    while (at[LEFT] < end[LEFT] || at[RIGHT] < end[RIGHT]) {
        double next[SIDES], bearing[SIDES];
        for (Side side = LEFT; side < SIDES; side++) {
            next[side] = next_corner(&d->ends[side].near, at[side], end[side]);
            bearing[side] =
                at[side] < end[side] ? bearing_of(&d->ends[side].near, next[side]) : INFINITY;
        }
        next[LEFT] = bearing[LEFT] > bearing[RIGHT] ? at[LEFT] : next[LEFT];
        next[RIGHT] = bearing[RIGHT] > bearing[LEFT] ? at[RIGHT] : next[RIGHT];
        draw_lane(d, at, next);
        at[LEFT] = next[LEFT];
        at[RIGHT] = next[RIGHT];
    }
}

/* A pond that faces no water narrows to a point on the other section. */
static void draw_pond(Drawing *d, Side side, size_t k)
{
    const Waterline *own = &d->ends[side].near, *other = &d->ends[side == LEFT ? RIGHT : LEFT].near;
    const Pond bearings = bearings_of(own, k);
    bool faces_water = false;
    for (size_t i = 0; i < other->count; i++) {
        const Pond facing = bearings_of(other, i);
        if (facing.from <= bearings.to && bearings.from <= facing.to) {
            faces_water = true;
            if (side == LEFT) {
                draw_band(d, own->ponds[k], other->ponds[i]);
            }
        }
    }
    if (!faces_water) {
        const double at = place_of_bearing(other, (bearings.from + bearings.to) / 2);
        const Pond tip = {at, at};
        draw_band(d, side == LEFT ? own->ponds[k] : tip, side == LEFT ? tip : own->ponds[k]);
    }
}

static void transect_free(Transect *transect)
{
    free(transect->near.ponds);
    free(transect->far.ponds);
}

/* Draws from the last transect, if there is one, to the next, which it takes over. */
static bool draw_on(Drawing *d, Transect next)
{
    const bool ok = next.near.ponds && (!next.far.section || next.far.ponds);
    d->ends[RIGHT] = next;
    for (Side side = LEFT; ok && d->ends[LEFT].near.ponds && side < SIDES; side++) {
        for (size_t pond = 0; pond < d->ends[side].near.count; pond++) {
            draw_pond(d, side, pond);
        }
    }
    transect_free(&d->ends[LEFT]);
    d->ends[LEFT] = next;
    return ok;
}

/* For a jump beyond one section, and not beyond the next. */
static bool draw_jump(Drawing *d, const PlacedSection *before, const LevelJump *jump)
{
    const double along = river_along(before, jump->x);
    const bool is_late = along - before[0].along > before[1].along - along;
    bool ok = true;
    for (Side side = LEFT; ok && side < SIDES; side++) {
        ok =
            draw_on(d, (Transect){waterline_of(&before[is_late], jump->depth[side], true),
                                  waterline_of(&before[!is_late], jump->depth[side], true), along});
    }
    return ok;
}

static bool draw_river(Drawing *d, const double *levels, LevelJumps jumps)
{
    const RiverMap *map = d->map;
    bool ok = true;
    for (size_t k = 0, jump = 0; ok && k < map->count; k++) {
        const PlacedSection *section = &map->sections[k];
        for (; ok && jump < jumps.count && jumps.all[jump].x <= section->surveyed->shape.x;
             jump++) {
            ok = k == 0 || draw_jump(d, section - 1, &jumps.all[jump]);
        }
        ok = ok && draw_on(d, (Transect){waterline_of(section, levels[map->first + k], false),
                                         .along = section->along});
    }
    transect_free(&d->ends[LEFT]);
    return ok;
}

bool flood_outline(const RiverMap *map, const double *levels, LevelJumps jumps, Polygons *outline)
{
    const PlanePoint start = map->axis.points[0].point;
    Drawing trial = {map, .low = start, .high = start};
    const bool measured = draw_river(&trial, levels, jumps);
    *outline = polygons_within(trial.low, trial.high);
    return measured && draw_river(&(Drawing){map, .polygons = outline}, levels, jumps) &&
           polygons_unite(outline);
}

bool flood_edges(const PlacedSection *section, double level, PlanePoint edges[SIDES])
{
    const Waterline water = waterline_of(section, level, false);
    if (!water.ponds) {
        return false;
    }
    edges[LEFT] = point_at(&water, water.ponds[0].from);
    edges[RIGHT] = point_at(&water, water.ponds[water.count - 1].to);
    free(water.ponds);
    return true;
}
