#include "run/flood_map.h"

#include <stdlib.h>

#include "io/json.h"
#include "run/sections_file.h"

/* Its properties follow. */
static void open_feature(Text *json, const char *kind)
{
    json_open(json, NULL, '{');
    json_text(json, "type", "Feature");
    json_open(json, "properties", '{');
    json_text(json, "kind", kind);
}

/* Its coordinates follow. */
static void open_geometry(Text *json, const char *type)
{
    json_close(json, "}");
    json_open(json, "geometry", '{');
    json_text(json, "type", type);
    json_open(json, "coordinates", '[');
}

static void close_feature(Text *json)
{
    json_close(json, "]}}");
}

static void add_coordinates(Text *json, PlanePoint point)
{
    json_number(json, NULL, point.east);
    json_number(json, NULL, point.north);
}

static void add_point(Text *json, PlanePoint point)
{
    json_open(json, NULL, '[');
    add_coordinates(json, point);
    json_close(json, "]");
}

/* The part of a track between two distances along it. */
static void add_track(Text *json, const Track *track, double from, double to)
{
    open_geometry(json, "LineString");
    add_point(json, track_at(track, from));
    for (size_t k = track_next(track, from); k < track->count && track->points[k].at < to; k++) {
        add_point(json, track->points[k].point);
    }
    add_point(json, track_at(track, to));
    close_feature(json);
}

static void add_outline(const FloodMap *map, const RiverMap *river, size_t index, Text *json)
{
    open_feature(json, "outline");
    if (map->percentiles) {
        json_number(json, "percentile", map->percentiles[index]);
    }
    open_geometry(json, "MultiPolygon");
    Polygons outline;
    json->failed |= !flood_outline(river, &map->levels[index * map->c->survey.count],
                                   map->jumps[index], &outline);
    for (size_t k = 0; k < outline.ring_count; k++) {
        const Ring *ring = &outline.rings[k];
        if (ring->area > 0) {
            json_open(json, NULL, '[');
        }
        json_open(json, NULL, '[');
        for (size_t corner = 0; corner <= ring->count; corner++) {
            add_point(json, polygons_corner(&outline, ring->first + corner % ring->count));
        }
        json_close(json, k + 1 < outline.ring_count && ring[1].area < 0 ? "]" : "]]");
    }
    polygons_free(&outline);
    close_feature(json);
}

static void add_section(const FloodMap *map, const PlacedSection *section, size_t index, Text *json)
{
    const Survey *survey = &map->c->survey;
    const ReachName *name =
        survey->reach_count > 0 ? &survey->reaches[section->surveyed->reach] : NULL;
    open_feature(json, "section");
    json_text(json, "river", name ? name->river : "");
    json_text(json, "reach", name ? name->reach : "");
    json_text(json, "station", section->surveyed->station);
    map->at_section(map->context, index, json);
    add_track(json, &section->line, 0, section->width);
}

static void add_gauge(const FloodMap *map, const RiverMap *river, size_t index, Text *json)
{
    const Case *c = map->c;
    /* The end of the domain may lie a rounding error beyond the last section. */
    const double x = fmin(c->gauges[index], c->survey.sections[c->survey.count - 1].shape.x);
    const PlacedSection *before = river_section_before(river, x);
    if (before) {
        open_feature(json, "gauge");
        json_text(json, "name", c->gauge_names ? c->gauge_names[index] : "");
        json_number(json, "x", c->gauges[index]);
        map->at_gauge(map->context, index, json);
        open_geometry(json, "Point");
        add_coordinates(json, track_at(&river->axis, river_along(before, x)));
        close_feature(json);
    }
}

/* It spans the valley at the level of its crest. */
static void add_dam(const CaseDam *dam, const RiverMap *river, Text *json)
{
    const PlacedSection *before = dam->stands ? river_section_before(river, dam->x) : NULL;
    if (!before) {
        return;
    }
    PlanePoint above[SIDES], below[SIDES];
    if (!flood_edges(before, dam->crest, above) || !flood_edges(before + 1, dam->crest, below)) {
        json->failed = true;
        return;
    }
    open_feature(json, "dam");
    json_number(json, "x", dam->x);
    json_number(json, "crest", dam->crest);
    open_geometry(json, "LineString");
    for (Side side = LEFT; side < SIDES; side++) {
        add_point(json, river_carry(river, (TrackPoint){before[0].along, above[side]},
                                    (TrackPoint){before[1].along, below[side]},
                                    river_along(before, dam->x)));
    }
    close_feature(json);
}

/* In the form of 2008. RFC 7946 allows only longitude and latitude, but GDAL and QGIS read both. */
static void add_crs(const char *crs, Text *json)
{
    Text urn = {0};
    text_add(&urn, "urn:ogc:def:crs:");
    for (; *crs; crs++) {
        text_add(&urn, "%s%c", *crs == ':' ? ":" : "", *crs);
    }
    json_open(json, "crs", '{');
    json_text(json, "type", "name");
    json_open(json, "properties", '{');
    json_text(json, "name", text_string(&urn));
    json_close(json, "}}");
    json->failed |= urn.failed;
    text_free(&urn);
}

static void log_doubts(const Case *c, const RiverMap *river, Log *log)
{
    if (river->count < c->survey.count) {
        log_say(log, LOG_NOTE,
                "The map covers only x = %g to %g m, as no section beyond has coordinates.",
                river->sections[0].surveyed->shape.x,
                river->sections[river->count - 1].surveyed->shape.x);
    }
    if (!c->crs && isnan(river->metres_per_unit)) {
        log_say(log, LOG_NOTE,
                "The survey's coordinates are in neither metres nor feet, so the map may be only a "
                "sketch.");
    } else if (!c->crs) {
        log_say(log, LOG_NOTE, "Set crs, so that a GIS can show the map in its place.");
    }
}

static void add_features(const FloodMap *map, const RiverMap *river, Text *json)
{
    /* The widest comes first, so that it is drawn beneath the others. */
    for (size_t k = map->outline_count; k-- > 0;) {
        add_outline(map, river, k, json);
    }
    open_feature(json, "river");
    add_track(json, &river->axis, 0, river->sections[river->count - 1].along);
    for (size_t k = 0; k < river->count; k++) {
        add_section(map, &river->sections[k], river->first + k, json);
    }
    add_dam(&map->c->dam, river, json);
    for (size_t k = 0; k < map->c->gauge_count; k++) {
        add_gauge(map, river, k, json);
    }
}

void flood_map_json(const FloodMap *map, Log *log, Text *json)
{
    RiverMap river;
    if (river_map_make(&map->c->survey, &river)) {
        text_add(json, "%s", map->percentiles ? ENSEMBLE_MAP_START : RUN_MAP_START);
        if (map->c->crs) {
            add_crs(map->c->crs, json);
        }
        json_number(json, "metres_per_unit", river.metres_per_unit);
        json_open(json, "features", '[');
        add_features(map, &river, json);
        json_close(json, "\n]}\n");
        log_doubts(map->c, &river, log);
    } else {
        json->failed = true;
    }
    river_map_free(&river);
}

typedef struct {
    const Case *c;
    const SectionWater *water;
    const GaugePeaks *peaks;
} RunResults;

static void add_section_results(const void *context, size_t section, Text *json)
{
    const RunResults *run = context;
    double numbers[SECTION_COLUMNS];
    json->failed |= !sections_row(run->c, run->water, section, numbers);
    for (size_t column = 0; column < SECTION_COLUMNS; column++) {
        json_number(json, SECTION_HEADINGS[column], numbers[column]);
    }
}

static void add_gauge_results(const void *context, size_t gauge, Text *json)
{
    double numbers[PEAK_COLUMNS];
    gauge_peaks_row(((const RunResults *)context)->peaks, gauge, numbers);
    for (PeakColumn column = 0; column < PEAK_COLUMNS; column++) {
        json_number(json, PEAK_VARIABLES[column]->name, numbers[column]);
    }
}

void run_map_json(const Case *c, const SectionWater *water, LevelJumps jumps,
                  const GaugePeaks *peaks, Log *log, Text *json)
{
    double *levels = calloc(c->survey.count, sizeof *levels);
    if (!levels) {
        json->failed = true;
        return;
    }
    for (size_t k = 0; k < c->survey.count; k++) {
        levels[k] = water[k].eta_max;
    }
    const RunResults results = {c, water, peaks};
    flood_map_json(
        &(FloodMap){c, 1, NULL, levels, &jumps, add_section_results, add_gauge_results, &results},
        log, json);
    free(levels);
}
