#include "numerics/section/banks.h"

#include <math.h>

/* m. A channel shallower than this has no bank of its own: its marks stand on the bed. */
static const double LEAST_BANK = 0.01;

/* Water spills onto a plain where its mean depth, A / T, falls by at least this share. With less,
 * any ledge in a valley's side would pass for a bank; with more, a plain that slopes would be
 * missed. */
static const double SPILL_SHARE = 0.35;

/* The width of a bed is taken at this share of the depth of the hole beside it. Lower, and a rough
 * bed seems narrow; higher, and the side of a valley passes for a bed. */
static const double BED_SHARE = 0.1;

/* The stored area just below a depth, where the width may be about to jump. */
static Fill fill_below(const SectionTable *table, double depth)
{
    return section_table_at(table, depth * (1 - 1e-6)).fill[STORED_AREA];
}

typedef struct {
    double depth; /* NAN if there is none */
    double fall;  /* of the mean depth */
    double width; /* half way onto the plain, as a geometric mean */
} Spill;

/* The spill with the greatest fall, of those from less than this width to at least as much. A
 * `width` of NAN takes any. */
static Spill find_spill(const SectionTable *table, double width)
{
    Spill found = {NAN, 0, NAN};
    double least_above = INFINITY;
    double plain = 0; /* the width where the mean depth is least */
    for (const SectionRow *row = table->rows + table->count - 1; row > table->rows; row--) {
        const Fill *above = &row->fill[STORED_AREA];
        const double channel = fill_advanced(row[-1].fill[STORED_AREA], row->h - row[-1].h).width;
        const double wider = fmax(above->width, channel);
        if (above->area / wider < least_above) {
            least_above = above->area / wider;
            plain = wider;
        }
        const double mean_depth = fmin(above->area / channel, row->h);
        const double fall = mean_depth - least_above;
        const bool passes_width = isnan(width) || (channel < width && plain >= width);
        if (fall > found.fall && fall > SPILL_SHARE * mean_depth && row->h >= LEAST_BANK &&
            passes_width) {
            found = (Spill){row->h, fall, sqrt(channel * plain)};
        }
    }
    return found;
}

/* Of the lower bank that the survey marks; or NAN. */
static double marked_depth(const SectionTable *table)
{
    const double depth = fmin(table->bank_level[LEFT], table->bank_level[RIGHT]) - table->z;
    return table->marks_banks && depth >= LEAST_BANK ? depth : NAN;
}

double bank_depth(const SectionTable *table)
{
    const double spill = find_spill(table, NAN).depth;
    return isnan(spill) ? marked_depth(table) : spill;
}

/* The plainest spill that has a partner: a spill of the other section through the same width. Marks
 * come second, because they often stand well down the side of the channel. Failing both, the
 * partner may be a bed that is as wide, as beside a scour hole. A gorge has none, and leaves zeros.
 */
static void find_banks(const SectionTable *const table[SIDES], double bank[SIDES])
{
    const double marked[] = {marked_depth(table[LEFT]), marked_depth(table[RIGHT])};
    const bool are_marked = !isnan(marked[LEFT] + marked[RIGHT]);
    for (Side side = LEFT; side < SIDES; side++) {
        bank[side] = are_marked ? marked[side] : 0;
    }
    double plainest = 0;
    for (Side side = LEFT; side < SIDES; side++) {
        const Spill spill = find_spill(table[side], NAN);
        if (spill.fall > plainest) {
            const SectionTable *other = table[RIGHT - side];
            const double partner = find_spill(other, spill.width).depth;
            if (!isnan(partner) ||
                (!are_marked && fill_below(other, BED_SHARE * spill.depth).width >= spill.width)) {
                plainest = spill.fall;
                bank[side] = spill.depth;
                bank[RIGHT - side] = isnan(partner) ? 0 : partner;
            }
        }
    }
}

static double mean_depth_below(const SectionTable *table, double depth)
{
    const Fill fill = fill_below(table, depth);
    return fmin(fill.area / fill.width, depth);
}

BankMatch match_banks(const SectionTable *const table[SIDES])
{
    BankMatch match = {0};
    const double *bank = match.bank;
    find_banks(table, match.bank);
    /* The deeper channel is taken as one with the shape of the shallower, and a hole under it. */
    const Side deep = bank[RIGHT] > bank[LEFT] ? RIGHT : LEFT;
    const Side shallow = RIGHT - deep;
    double body = 0;
    if (bank[shallow] > 0) {
        const double deeper = mean_depth_below(table[deep], bank[deep]) /
                              mean_depth_below(table[shallow], bank[shallow]);
        body = bank[shallow] * fmax(deeper, 1);
    }
    match.hole[deep] = fmax(bank[deep] - body, 0);
    return match;
}
