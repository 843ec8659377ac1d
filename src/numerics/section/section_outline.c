#include "numerics/section/section_outline.h"

#include <math.h>
#include <stdlib.h>

static const double SAME_HEIGHT = 1e-6; /* m */
static const double SLOT_SHARE = 1e-6;  /* of the section's span */
static const double AREA_TOLERANCE = 2e-4;
static const double WIDTH_TOLERANCE = 0.02;
enum { EXACT_ROWS = 32 }; /* an outline of no more is never thinned */
enum { BENDS_PER_STRIP = 4 };

/* At this height the width jumps, and its rate of growth does. */
typedef struct {
    double height, jump, rate;
} Bend;

SectionRow row_advanced(SectionRow row, double rise)
{
    row.h += rise;
    row.moment += rise * (row.area + rise * (row.width / 2 + row.flare * rise / 3));
    row.area += rise * (row.width + row.flare * rise);
    row.width += 2 * row.flare * rise;
    row.perimeter += row.perimeter_rate * rise;
    row.beta += row.beta_rate * rise;
    return row;
}

/* Behind a levee, what lies below the crest is taken in as extra width over the band above it. */
static Bend *add_bends(const Strip *strip, Bend *bend)
{
    const double first = fmax(strip->low, strip->fills);
    const double top = strip->low + strip->rise;
    if (top - first < SAME_HEIGHT) {
        *bend++ = (Bend){first, strip->run, 0};
    } else {
        const double rate = strip->run / strip->rise;
        *bend++ = (Bend){first, rate * (first - strip->low), rate};
        *bend++ = (Bend){top, 0, -rate};
    }
    if (first > strip->low) {
        const double extra = strip_area(strip, first) / OVERTOPPING_BAND;
        *bend++ = (Bend){first, extra, 0};
        *bend++ = (Bend){first + OVERTOPPING_BAND, -extra, 0};
    }
    return bend;
}

/* A merge sort, stable so that the sums over equal heights are the same with any C library. */
static void sort_bends(Bend *bends, size_t count, Bend *spare)
{
    if (count < 2) {
        return;
    }
    const size_t half = count / 2;
    sort_bends(bends, half, spare);
    sort_bends(bends + half, count - half, spare);
    for (size_t i = 0; i < half; i++) {
        spare[i] = bends[i];
    }
    for (size_t a = 0, b = half, out = 0; a < half; out++) {
        bends[out] = b < count && bends[b].height < spare[a].height ? bends[b++] : spare[a++];
    }
}

static void sum_bends(const Bend *bends, size_t count, Outline *outline)
{
    SectionRow *row = outline->rows;
    *row = (SectionRow){0};
    for (const Bend *bend = bends; bend < bends + count; bend++) {
        if (bend->height >= row->h + SAME_HEIGHT) {
            row[1] = row_advanced(*row, bend->height - row->h);
            row++;
            row->h = bend->height;
        }
        row->width += bend->jump + bend->rate * (row->h - bend->height);
        row->flare += bend->rate / 2;
    }
    row->flare = 0;
    outline->count = (size_t)(row - outline->rows) + 1;
}

static void open_slots(Outline *outline, double slot)
{
    SectionRow *rows = outline->rows;
    for (size_t i = 0; i < outline->count; i++) {
        SectionRow *row = &rows[i];
        const bool last = i + 1 == outline->count;
        const double rise = last ? 1 : row[1].h - row->h;
        const double top = row->width + 2 * row->flare * rise;
        if (i == 0 && top > 0 && row->width > -slot) {
            row->width = fmax(row->width, 0);
        } else if (fmin(row->width, top) <= slot * SLOT_SHARE) {
            outline->pinched = fmin(outline->pinched, row->width > slot ? row->h + rise : row->h);
            row->width = fmax(row->width, slot);
            row->flare = (fmax(top, slot) - row->width) / (2 * rise);
        }
        if (!last) {
            const SectionRow end = row_advanced(*row, rise);
            row[1].area = end.area;
            row[1].moment = end.moment;
        }
    }
}

bool outline_trace(const Ground *ground, Outline *outline)
{
    const size_t most = BENDS_PER_STRIP * ground->count;
    Bend *bends = malloc((most + most / 2) * sizeof *bends);
    *outline = (Outline){.rows = malloc((most + 1) * sizeof(SectionRow)), .pinched = NAN};
    if (!bends || !outline->rows) {
        free(bends);
        return false;
    }
    Bend *end = bends;
    double span = 0;
    for (const Strip *strip = ground->strips; strip < ground->strips + ground->count; strip++) {
        end = strip->run != 0 ? add_bends(strip, end) : end;
        span += fabs(strip->run);
    }
    sort_bends(bends, (size_t)(end - bends), bends + most);
    sum_bends(bends, (size_t)(end - bends), outline);
    open_slots(outline, SLOT_SHARE * span);
    free(bends);
    return true;
}

/* The row that gains the area and the moment of those from `first` up to `end`. */
static SectionRow fit_row(const SectionRow *first, const SectionRow *end)
{
    SectionRow row = *first;
    if (end == first + 1) {
        return row;
    }
    const double rise = end->h - first->h;
    const double mean_width = (end->area - first->area) / rise;
    const double moment = end->moment - first->moment - first->area * rise;
    row.flare = (3 * mean_width - 6 * moment / (rise * rise)) / rise;
    if (!(fabs(row.flare * rise) < mean_width)) {
        row.flare = 0;
    }
    row.width = mean_width - row.flare * rise;
    return row;
}

static bool is_near(double value, double exact, double tolerance)
{
    return fabs(value - exact) <= tolerance * fmax(value, exact);
}

static bool fits(const SectionRow *first, const SectionRow *end, double slack)
{
    const SectionRow row = fit_row(first, end);
    for (const SectionRow *exact = first; exact < end; exact++) {
        const double rise = exact[1].h - exact->h;
        const SectionRow foot = row_advanced(row, exact->h - row.h);
        if (!is_near(foot.area, exact->area, slack * AREA_TOLERANCE) ||
            !is_near(foot.width, exact->width, slack * WIDTH_TOLERANCE) ||
            !is_near(foot.width + 2 * row.flare * rise, exact->width + 2 * exact->flare * rise,
                     slack * WIDTH_TOLERANCE)) {
            return false;
        }
    }
    return row.width > 0;
}

SectionRow outline_take_row(const Outline *outline, size_t *next, double slack)
{
    const SectionRow *first = &outline->rows[*next];
    const size_t most = outline->count > EXACT_ROWS ? outline->count - 1 - *next : 1;
    size_t taken = 1;
    size_t stride = 1;
    for (bool growing = true; stride > 0; stride = growing ? 2 * stride : stride / 2) {
        if (taken + stride <= most && fits(first, first + taken + stride, slack)) {
            taken += stride;
        } else {
            growing = false;
        }
    }
    *next += taken;
    return fit_row(first, first + taken);
}
