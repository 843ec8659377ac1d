#include "analysis/sawtooth.h"

#include "numerics/channel/narrows.h"
#include "numerics/section/section.h"

/* The least height of a tooth, as a share of the value. Lower, and the ripples behind a slow bore
 * count; much higher, and a flood that stutters off its plains does not. */
static const double LEAST_TOOTH = 0.05;

/* The same in an envelope, which keeps every brief splash. Lower, and sloshing over rough ground
 * counts; the stutter of a flood leaves a quarter. */
static const double LEAST_ENVELOPE_TOOTH = 0.15;

/* A discharge below this Froude number is measured against that of this Froude number, so that the
 * noise in a still lake is no tooth. */
static const double LEAST_FROUDE = 0.05;

/* The channel can explain teeth that are up to this many times its own, as it does near critical
 * flow. Fewer, and uneven rivers are warned of; more, and none but a prism is watched. */
static const double CHANNEL_GAIN = 10;

/* The least of the four steps between five cells, if they go up and down in turn; else 0, as where
 * a run of format_version 1 has no values. */
static double tooth_height(const double *middle)
{
    double least = INFINITY;
    double sign = middle[0] > middle[1] ? 1 : -1;
    for (int k = -HALO; k < HALO && least > 0; k++, sign = -sign) {
        const double step = sign * (middle[k] - middle[k + 1]);
        least = step >= least ? least : step; /* keeps a NAN */
    }
    return least > 0 ? least : 0;
}

static double tooth_top(const double *middle)
{
    return fmax(fabs(middle[0]), fmin(fabs(middle[-1]), fabs(middle[1])));
}

static double bend(const double *middle)
{
    return fabs(middle[-1] - 2 * middle[0] + middle[1]);
}

/* How far the bed, the section and the roughness depart from straight lines around a cell, as a
 * share of the flow's area or drag. It is INFINITY beside a throat or a step. */
static double unevenness(const LocalGrid *grid, Cell cell, double h)
{
    if (narrows_from(grid, cell - 1) != narrows_from(grid, cell + HALO + 1)) {
        return INFINITY;
    }
    double area[2 * HALO + 1];
    for (int k = -HALO; k <= HALO; k++) {
        area[HALO + k] = area_at(grid, cell + k, h);
    }
    const double width = top_width_at(grid, cell, h);
    double most = 0;
    for (int k = -1; k <= 1; k++) {
        most = fmax(most, (bend(area + HALO + k) + width * bend(grid->z + cell + k)) / area[HALO]);
        if (grid->drag && grid->drag[cell] > 0) {
            most = fmax(most, bend(grid->drag + cell + k) / grid->drag[cell]);
        }
    }
    return most;
}

static bool is_beside_a_structure(const Case *c, int64_t cell)
{
    bool found = c->dam.stands && c->dam.face > cell - HALO && c->dam.face <= cell + HALO;
    for (size_t k = 0; k < c->structure_count; k++) {
        found |= c->structures[k].face > cell - HALO && c->structures[k].face <= cell + HALO;
    }
    return found;
}

static void note_tooth(const Snapshot *s, Cell cell, double h, double size, double least,
                       Sawtooth *largest)
{
    const int64_t index = s->grid->first + cell;
    if (h > H_DRY && size > least && size > largest->size && !is_beside_a_structure(s->c, index) &&
        size > CHANNEL_GAIN * unevenness(s->grid, cell, h)) {
        *largest = (Sawtooth){size, index};
    }
}

/* The five cells around it lie within the channel. */
static bool is_inner(const LocalGrid *grid, Cell cell)
{
    return grid->first + cell >= HALO && grid->first + cell < grid->nx - HALO;
}

void sawtooth_in_flow(const Snapshot *snapshot, Sawtooth *largest)
{
    const Field water = snapshot->field;
    for (Cell cell = 0; cell < snapshot->grid->cells; cell++) {
        if (!is_inner(snapshot->grid, cell) || water.area[cell] == 0 ||
            tooth_height(water.area + cell) + tooth_height(water.discharge + cell) == 0) {
            continue;
        }
        const double of_area = tooth_height(water.area + cell) / tooth_top(water.area + cell);
        const double of_discharge = tooth_height(water.discharge + cell);
        const double discharge = tooth_top(water.discharge + cell);
        if (of_area > LEAST_TOOTH || of_discharge > LEAST_TOOTH * discharge) {
            const Flow flow = flow_at(snapshot->grid, water, cell);
            const double scale = fmax(discharge, LEAST_FROUDE * water.area[cell] * flow.c);
            note_tooth(snapshot, cell, flow.h, fmax(of_area, of_discharge / scale), LEAST_TOOTH,
                       largest);
        }
    }
}

void sawtooth_in_envelope(const Snapshot *snapshot, Sawtooth *largest)
{
    const Envelope *envelope = &snapshot->envelope;
    for (Cell cell = 0; cell < snapshot->grid->cells; cell++) {
        const double h = envelope->h_max[cell];
        if (is_inner(snapshot->grid, cell) && h > H_DRY) {
            const double hazard = fmax(tooth_top(envelope->hazard_max + cell),
                                       LEAST_FROUDE * h * sqrt(snapshot->grid->g * h));
            note_tooth(
                snapshot, cell, h,
                fmax(tooth_height(envelope->h_max + cell) / tooth_top(envelope->h_max + cell),
                     tooth_height(envelope->hazard_max + cell) / hazard),
                LEAST_ENVELOPE_TOOTH, largest);
        }
    }
}
