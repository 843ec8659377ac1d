/* The section between two surveyed ones, interpolated bed to bed and bank to bank.
 *
 * The depth is cut into zones: a scour hole, the channel, and all above the bank. At a share w of
 * the way from one section to the next, the height of each zone is linear in w. Both sections are
 * stretched to that height, and then their widths and conveyances are linear in w.
 *
 * The rows of the two tables cut the zones into pieces, within which both sections are trapezoids.
 */
#ifndef AMERTA_NUMERICS_SECTION_BLEND_H
#define AMERTA_NUMERICS_SECTION_BLEND_H

#include "numerics/section/section_table.h"

/* Within a zone, an area or the conveyance is the sum of
 *
 *     (w_s + w (1 - w) gain_s) times its value in each section s,  and  w (1 - w) offset,
 *
 * where w_s is 1 - w on the left and w on the right. The offset joins it to the zone below. */
typedef struct {
    double foot[SIDES];    /* depths in the two sections */
    double stretch[SIDES]; /* the ratio in which their depths grow; the mean of the two is 1 */
    double gain[SIDES], conveyance_gain[SIDES];
    double offset[AREAS], conveyance_offset;
    double moment[AREAS][SIDES]; /* of the two sections, at the foot */
} BlendZone;

/* The foot of a piece. */
typedef struct {
    double h[SIDES];
    /* The stored and the moving area: the Bernstein coefficients of parabolas in w. None ever
     * falls. */
    double area[3], moving[3];
    /* Nearly the greatest critical discharge that a lower depth has, over sqrt(g), at w = 0, 1/2
     * and 1. */
    double lower_critical[3];
    short row[SIDES], zone;
    bool has_dip; /* within this piece, the critical discharge falls below that */
} BlendRow;

enum { MOST_ZONES = 3 };

typedef struct {
    const SectionTable *table[SIDES];
    BlendZone zones[MOST_ZONES];
    int zone_count;
    BlendRow *rows; /* for free() */
    int count;
} Blend;

/* It borrows the tables. False if memory runs out. */
bool blend_open(Blend *blend, const SectionTable *left, const SectionTable *right);

/* The piece that holds a depth, or a stored area, at the share w. */
typedef const BlendRow *BlendSearch(const Blend *blend, double w, double value);
BlendSearch blend_row_at_depth, blend_row_at_area;

/* The piece that holds a depth, found by walking from one that is near it. */
const BlendRow *blend_row_near(const Blend *blend, double w, const BlendRow *row, double depth);

/* The lowest piece in which a discharge, over sqrt(g), turns subcritical. Only an estimate, unless
 * w is 0, 1/2 or 1. */
const BlendRow *blend_row_near_critical(const Blend *blend, double w, double discharge);

/* These serve for a double or a Vec of shares, with the same bits. `near_end` is the lesser of w
 * and 1 - w. */
#define BLEND_CRITICAL(of, w, near_end)                                                            \
    ((1 - (w)) * (of)[0] + (w) * (of)[2] + (near_end) * (2 * (of)[1] - (of)[0] - (of)[2]))
#define BLEND_DEPTH(row, w) ((1 - (w)) * (row)->h[LEFT] + (w) * (row)->h[RIGHT])
#define BLEND_AREA(area, w)                                                                        \
    ((1 - (w)) * (1 - (w)) * (area)[0] + 2 * (w) * (1 - (w)) * (area)[1] + (w) * (w) * (area)[2])

/* An area at `rise` over the foot of a piece, but for its moment. */
Fill blend_fill(const Blend *blend, const BlendRow *row, double w, double rise, AreaKind kind);

/* The integral of an area from one depth up to another. It is quickest where they are close. */
double blend_moment(const Blend *blend, double w, double low, double high, AreaKind kind);

#endif
