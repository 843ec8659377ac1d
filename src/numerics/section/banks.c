#include "numerics/section/banks.h"

#include <math.h>

/* m. A channel shallower than this has no bank of its own: its marks stand on the bed. */
static const double LEAST_BANK = 0.01;

/* Water spills onto a plain where its mean depth falls by at least this share. With less, any ledge
 * would pass for a bank; with more, a plain that slopes would be missed. */
static const double SPILL_SHARE = 0.2;

/* The stored area just below a depth, where the width may be about to jump. */
static Fill fill_below(const SectionTable *table, double depth)
{
    return section_table_at(table, depth * (1 - 1e-6)).fill[STORED_AREA];
}

/* The depth from which the mean depth, A / T, falls furthest as the water goes on rising; or NAN.
 */
static double spill_depth(const SectionTable *table)
{
    double found = NAN;
    double greatest_fall = 0;
    double least_above = INFINITY;
    for (const SectionRow *row = table->rows + table->count - 1; row > table->rows; row--) {
        const Fill *above = &row->fill[STORED_AREA];
        const double width = fill_advanced(row[-1].fill[STORED_AREA], row->h - row[-1].h).width;
        const double mean_depth = fmin(above->area / width, row->h);
        least_above = fmin(least_above, above->area / fmax(above->width, width));
        const double fall = mean_depth - least_above;
        if (fall > greatest_fall && fall > SPILL_SHARE * mean_depth) {
            greatest_fall = fall;
            found = row->h;
        }
    }
    return found;
}

double bank_depth(const SectionTable *table)
{
    const double marked = fmin(table->bank_level[LEFT], table->bank_level[RIGHT]) - table->z;
    const double depth = table->marks_banks && marked >= LEAST_BANK ? marked : spill_depth(table);
    return depth >= LEAST_BANK ? depth : NAN;
}

/* For a section with no bank, beside one whose bank is this deep: the depth at which it is as wide
 * as the other is half way onto its plain. A gorge never is, and then the depths are equal. */
static double matching_depth(const SectionTable *table, const SectionTable *other, double bank)
{
    const double width =
        sqrt(fill_below(other, bank).width * fill_below(other, (1 + SPILL_SHARE) * bank).width);
    for (const SectionRow *row = table->rows; row + 1 < table->rows + table->count && row->h < bank;
         row++) {
        const Fill *fill = &row->fill[STORED_AREA];
        const double rise = fill->width >= width ? 0
                            : fill->flare > 0    ? (width - fill->width) / (2 * fill->flare)
                                                 : INFINITY;
        if (row->h + rise < fmin(row[1].h, bank)) {
            return row->h + rise >= LEAST_BANK ? row->h + rise : 0;
        }
    }
    return bank;
}

static double mean_depth_below(const SectionTable *table, double depth)
{
    const Fill fill = fill_below(table, depth);
    return fmin(fill.area / fill.width, depth);
}

BankMatch match_banks(const SectionTable *const table[SIDES])
{
    BankMatch match = {.bank = {bank_depth(table[LEFT]), bank_depth(table[RIGHT])}};
    double *bank = match.bank;
    if (isnan(bank[LEFT]) && isnan(bank[RIGHT])) {
        return (BankMatch){0};
    }
    for (Side side = LEFT; side < SIDES; side++) {
        if (isnan(bank[side])) {
            bank[side] = matching_depth(table[side], table[RIGHT - side], bank[RIGHT - side]);
        }
    }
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
