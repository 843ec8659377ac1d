#include "numerics/section/blend.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/sorted.h"
#include "numerics/section/banks.h"

/* m. Rows of the two tables that are closer than this start one piece. */
static const double SAME_DEPTH = 1e-9;

/* The critical discharge has a dip where it falls below this share of its greatest. Nearer to 1,
 * every small ledge of a survey counts; much lower, and a jump can stand within the dip. */
static const double CRITICAL_DIP = 0.95;

/* Adds the zone that starts at these depths, and in which they grow by `rise`. A section's area
 * grows with its stretching, and its conveyance also with the hydraulic radius; but the shallower
 * section has no part in a hole, whose width stays as it is. */
static void add_zone(Blend *blend, const double foot[SIDES], const double rise[SIDES])
{
    const double mean = 0.5 * (rise[LEFT] + rise[RIGHT]);
    if (!(mean > SAME_DEPTH)) {
        return;
    }
    BlendZone *zone = &blend->zones[blend->zone_count];
    const BlendZone *below = blend->zone_count++ > 0 ? zone - 1 : &(BlendZone){0};
    *zone = *below;
    const bool is_hole = rise[LEFT] == 0 || rise[RIGHT] == 0;
    for (Side side = LEFT; side < SIDES; side++) {
        const SectionTable *table = blend->table[side];
        const double taller = rise[side] > 0 ? mean / rise[side] : 1; /* half way */
        const double larger = is_hole ? 1 : taller;
        zone->foot[side] = foot[side];
        zone->stretch[side] = rise[side] / mean;
        zone->gain[side] = 2 * (larger - 1);
        zone->conveyance_gain[side] = fmax(2 * (larger * pow(taller, table->exponent) - 1), -1);
        const SectionRow there = section_table_at(table, foot[side]);
        for (AreaKind kind = 0; kind < AREAS; kind++) {
            zone->offset[kind] += (below->gain[side] - zone->gain[side]) * there.fill[kind].area;
            zone->moment[kind][side] = there.fill[kind].moment;
        }
        zone->conveyance_offset += (below->conveyance_gain[side] - zone->conveyance_gain[side]) *
                                   row_conveyance(&there, table->exponent);
    }
}

static void add_zones(Blend *blend)
{
    const BankMatch match = match_banks(blend->table);
    const double *hole = match.hole;
    const double *bank = match.bank;
    const double bed[] = {0, 0};
    const double equal[] = {1, 1};
    if (fabs(bank[RIGHT] - bank[LEFT]) <= SAME_DEPTH) {
        add_zone(blend, bed, equal);
        return;
    }
    const bool has_hole = hole[LEFT] + hole[RIGHT] > 2 * SAME_DEPTH;
    const double *toe = has_hole ? hole : bed;
    add_zone(blend, bed, toe);
    add_zone(blend, toe, (double[]){bank[LEFT] - toe[LEFT], bank[RIGHT] - toe[RIGHT]});
    add_zone(blend, bank, equal);
}

/* One section's own area, at `rise` in its own depth over the foot of a piece. */
static Fill own_fill(const Blend *blend, const BlendRow *row, Side side, double rise, AreaKind kind)
{
    const SectionRow *own = &blend->table[side]->rows[row->row[side]];
    return fill_advanced(own->fill[kind], row->h[side] - own->h + rise);
}

static void find_parabola(const Blend *blend, const BlendRow *row, AreaKind kind,
                          const double below[3], double parabola[3])
{
    const BlendZone *zone = &blend->zones[row->zone];
    const double left = own_fill(blend, row, LEFT, 0, kind).area;
    const double right = own_fill(blend, row, RIGHT, 0, kind).area;
    const double middle =
        (1 + zone->gain[LEFT]) * left + (1 + zone->gain[RIGHT]) * right + zone->offset[kind];
    parabola[0] = fmax(left, below[0]);
    parabola[1] = fmax(0.5 * middle, below[1]);
    parabola[2] = fmax(right, below[2]);
}

/* The piece that starts at these depths. */
static void add_row(Blend *blend, short zone, const double h[SIDES])
{
    BlendRow *row = &blend->rows[blend->count];
    const BlendRow *below = blend->count++ > 0 ? row - 1 : &(BlendRow){0};
    *row = (BlendRow){.zone = zone};
    for (Side side = LEFT; side < SIDES; side++) {
        const SectionTable *table = blend->table[side];
        const SectionRow *own = section_table_row(table, h[side] + SAME_DEPTH);
        row->row[side] = (short)(own - table->rows);
        row->h[side] = fmax(fmax(h[side], own->h), below->h[side]);
    }
    find_parabola(blend, row, STORED_AREA, below->area, row->area);
    find_parabola(blend, row, MOVING_AREA, below->moving, row->moving);
}

static void add_rows(Blend *blend, short zone_index)
{
    const BlendZone *zone = &blend->zones[zone_index];
    const bool is_last = zone_index + 1 == blend->zone_count;
    add_row(blend, zone_index, zone->foot);
    for (;;) {
        const BlendRow *row = &blend->rows[blend->count - 1];
        double rise = INFINITY; /* over the zone's foot, half way */
        for (Side side = LEFT; side < SIDES; side++) {
            const SectionTable *table = blend->table[side];
            const double next =
                row->row[side] + 1 < table->count ? table->rows[row->row[side] + 1].h : INFINITY;
            if (zone->stretch[side] > 0 && (is_last || next < zone[1].foot[side] - SAME_DEPTH)) {
                rise = fmin(rise, (next - zone->foot[side]) / zone->stretch[side]);
            }
        }
        if (isinf(rise)) {
            return;
        }
        add_row(blend, zone_index,
                (double[]){zone->foot[LEFT] + rise * zone->stretch[LEFT],
                           zone->foot[RIGHT] + rise * zone->stretch[RIGHT]});
    }
}

static double critical_in(const Blend *blend, const BlendRow *row, double w, double rise)
{
    return critical_of(blend_fill(blend, row, w, rise, MOVING_AREA),
                       blend_fill(blend, row, w, rise, ACTIVE_AREA).area,
                       BLEND_DEPTH(row, w) + rise);
}

/* A dip is narrow where a plain starts to fill, so a long piece is tried ever nearer to its foot.
 */
static void find_dips(Blend *blend)
{
    static const double NARROWEST = 0.002; /* of the depth */
    double least[3] = {0};
    for (BlendRow *row = blend->rows; row + 1 < blend->rows + blend->count; row++) {
        bool has_dip = false;
        for (int k = 0; k < 3; k++) {
            const double w = 0.5 * k;
            const double height = BLEND_DEPTH(row + 1, w) - BLEND_DEPTH(row, w);
            row->lower_critical[k] = least[k];
            if (height > 0) {
                const double at_top = critical_in(blend, row, w, height);
                has_dip |= at_top < least[k];
                for (double rise = height;
                     !has_dip && least[k] > 0 && rise > NARROWEST * BLEND_DEPTH(row, w);) {
                    rise /= 2;
                    has_dip = critical_in(blend, row, w, rise) < least[k];
                }
                least[k] = fmax(least[k], CRITICAL_DIP * at_top);
            }
        }
        row->has_dip = has_dip;
    }
    memcpy(blend->rows[blend->count - 1].lower_critical, least, sizeof least);
}

bool blend_open(Blend *blend, const SectionTable *left, const SectionTable *right)
{
    const size_t most = (size_t)left->count + (size_t)right->count + MOST_ZONES;
    *blend = (Blend){.table = {left, right}, .rows = malloc(most * sizeof(BlendRow))};
    if (!blend->rows) {
        return false;
    }
    add_zones(blend);
    for (int zone = 0; zone < blend->zone_count; zone++) {
        add_rows(blend, (short)zone);
    }
    find_dips(blend);
    return true;
}

typedef struct {
    double w, value;
} BlendKey;

static bool starts_within_depth(const void *row, const void *context)
{
    const BlendKey *key = context;
    return BLEND_DEPTH((const BlendRow *)row, key->w) <= key->value;
}

static bool starts_within_area(const void *row, const void *context)
{
    const BlendKey *key = context;
    return BLEND_AREA(((const BlendRow *)row)->area, key->w) <= key->value;
}

/* Unlike count_leading, this search branches on its keys. A run asks much the same questions in
 * every step, so the processor learns the way, and need not wait for one row to fetch the next. */
static inline const BlendRow *row_holding(const Blend *blend, KeyTest *starts, BlendKey key)
{
    const BlendRow *low = blend->rows;
    for (size_t count = (size_t)blend->count; count > 1;) {
        const size_t half = count / 2;
        if (starts(low + half, &key)) {
            low += half;
            count -= half;
        } else {
            count = half;
        }
    }
    return low;
}

const BlendRow *blend_row_at_depth(const Blend *blend, double w, double depth)
{
    return row_holding(blend, starts_within_depth, (BlendKey){w, depth > 0 ? depth : 0});
}

const BlendRow *blend_row_at_area(const Blend *blend, double w, double area)
{
    return row_holding(blend, starts_within_area, (BlendKey){w, area > 0 ? area : 0});
}

const BlendRow *blend_row_near(const Blend *blend, double w, const BlendRow *row, double depth)
{
    const BlendKey key = {w, depth > 0 ? depth : 0};
    while (row + 1 < blend->rows + blend->count && starts_within_depth(row + 1, &key)) {
        row++;
    }
    while (row > blend->rows && !starts_within_depth(row, &key)) {
        row--;
    }
    return row;
}

static bool starts_within_critical(const void *row, const void *context)
{
    const BlendKey *key = context;
    const double w = key->w;
    return BLEND_CRITICAL(((const BlendRow *)row)->lower_critical, w, w < 0.5 ? w : 1 - w) <=
           key->value;
}

const BlendRow *blend_row_near_critical(const Blend *blend, double w, double discharge)
{
    return row_holding(blend, starts_within_critical, (BlendKey){w, CRITICAL_DIP * discharge});
}

static double weight_of(const BlendZone *zone, Side side, double w)
{
    return (side == LEFT ? 1 - w : w) + w * (1 - w) * zone->gain[side];
}

static double stretch_at(const BlendZone *zone, double w)
{
    return (1 - w) * zone->stretch[LEFT] + w * zone->stretch[RIGHT];
}

Fill blend_fill(const Blend *blend, const BlendRow *row, double w, double rise, AreaKind kind)
{
    const BlendZone *zone = &blend->zones[row->zone];
    const double inverse_stretch = 1 / stretch_at(zone, w);
    Fill fill = {.area = w * (1 - w) * zone->offset[kind]};
    for (Side side = LEFT; side < SIDES; side++) {
        const double pace = zone->stretch[side] * inverse_stretch;
        const Fill own = own_fill(blend, row, side, pace * rise, kind);
        const double weight = weight_of(zone, side, w);
        fill.area += weight * own.area;
        fill.width += weight * pace * own.width;
        fill.flare += weight * pace * pace * own.flare;
    }
    return fill;
}

/* A depth within a zone, as the two sections have it. */
typedef struct {
    double h[SIDES], moment[SIDES];
} ZoneLevel;

static inline ZoneLevel level_in(const Blend *blend, const BlendRow *row, double w, double depth,
                                 AreaKind kind)
{
    const BlendZone *zone = &blend->zones[row->zone];
    const double rise = ((depth > 0 ? depth : 0) - BLEND_DEPTH(row, w)) / stretch_at(zone, w);
    ZoneLevel level;
    for (Side side = LEFT; side < SIDES; side++) {
        level.h[side] = row->h[side] + zone->stretch[side] * rise;
        level.moment[side] = own_fill(blend, row, side, zone->stretch[side] * rise, kind).moment;
    }
    return level;
}

static inline double zone_moment(const BlendZone *zone, double w, ZoneLevel low, ZoneLevel high,
                                 AreaKind kind)
{
    const double height = BLEND_DEPTH(&high, w) - BLEND_DEPTH(&low, w);
    double sum = w * (1 - w) * zone->offset[kind] * height;
    for (Side side = LEFT; side < SIDES; side++) {
        if (zone->stretch[side] > 0) {
            sum += weight_of(zone, side, w) * stretch_at(zone, w) / zone->stretch[side] *
                   (high.moment[side] - low.moment[side]);
        }
    }
    return sum;
}

double blend_moment(const Blend *blend, double w, double low, double high, AreaKind kind)
{
    const BlendRow *last = blend_row_at_depth(blend, w, high);
    const BlendRow *first =
        low > 0 ? blend_row_near(blend, w, last, low) : blend_row_at_depth(blend, w, 0);
    const BlendZone *zone = &blend->zones[last->zone];
    ZoneLevel top = level_in(blend, last, w, high, kind);
    double sum = 0;
    for (; zone > &blend->zones[first->zone]; zone--) {
        const ZoneLevel foot = {{zone->foot[LEFT], zone->foot[RIGHT]},
                                {zone->moment[kind][LEFT], zone->moment[kind][RIGHT]}};
        sum += zone_moment(zone, w, foot, top, kind);
        top = foot;
    }
    return sum + zone_moment(zone, w, level_in(blend, first, w, low, kind), top, kind);
}
