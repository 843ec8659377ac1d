#include "analysis/probe.h"

#include <math.h>

#include "base/sorted.h"

/* As a fraction of the greatest x: what a change of unit may leave between equal places. */
static const double SAME_PLACE = 1e-12;

double same_place(const Case *c)
{
    return SAME_PLACE * (fabs(c->x_start) + c->length);
}

/* In cells from the left end. */
static double position(const Case *c, double x)
{
    return (x - c->x_start) * (double)c->nx / c->length;
}

static int64_t clamped(double index, int64_t least, int64_t most)
{
    return (int64_t)fmin(fmax(index, (double)least), (double)most);
}

/* The part of the channel that holds a place, between two ends or structures. */
typedef struct {
    int64_t face[SIDES];
    int64_t face_at_place; /* or NO_FACE */
} Subreach;

/* A structure is moved to a face, which may lie on the other side of a place near it. The place
 * keeps to its own side, or it would read the pool for the tailwater. */
static void bound(Subreach *subreach, int64_t face, double distance_past, double near)
{
    if (distance_past >= -near && face > subreach->face[LEFT]) {
        subreach->face[LEFT] = face;
    } else if (distance_past < -near && face < subreach->face[RIGHT]) {
        subreach->face[RIGHT] = face;
    }
    subreach->face_at_place = fabs(distance_past) <= near ? face : subreach->face_at_place;
}

static Subreach subreach_of(const Case *c, double x)
{
    const double near = same_place(c);
    const int64_t end = x <= c->x_start + near               ? 0
                        : x >= c->x_start + c->length - near ? c->nx
                                                             : NO_FACE;
    Subreach subreach = {{0, c->nx}, end};
    for (size_t k = 0; k < c->structure_count; k++) {
        bound(&subreach, c->structures[k].face, x - c->structures[k].x, near);
    }
    if (c->dam.stands) {
        bound(&subreach, c->dam.face, x - c->dam.x, near);
    }
    return subreach;
}

static int64_t cell_within(Subreach subreach, double index)
{
    return clamped(index, subreach.face[LEFT], subreach.face[RIGHT] - 1);
}

GaugePlace gauge_place(const Case *c, double x)
{
    const Subreach subreach = subreach_of(c, x);
    return (GaugePlace){cell_within(subreach, floor(position(c, x))), subreach.face_at_place};
}

Bracket bracket_of_cells(const Case *c, double x)
{
    const Subreach subreach = subreach_of(c, x);
    const double centres = position(c, x) - 0.5;
    const double before = floor(centres);
    return (Bracket){{cell_within(subreach, before), cell_within(subreach, before + 1)},
                     centres - before};
}

Bracket bracket_of_faces(const Case *c, double x)
{
    const GaugePlace place = gauge_place(c, x);
    if (place.face != NO_FACE) {
        return (Bracket){{place.face, place.face}, 0};
    }
    return (Bracket){{place.cell, place.cell + 1},
                     fmin(fmax(position(c, x) - (double)place.cell, 0), 1)};
}

/* The cells from the one at an end of a subreach towards the other end. */
static Stencil stencil_from_end(Subreach subreach, Side end, double centres)
{
    const int64_t inwards = end == LEFT ? 1 : -1;
    const int64_t first = cell_within(subreach, (double)subreach.face[end]);
    const double room = (double)(subreach.face[RIGHT] - subreach.face[LEFT]);
    Stencil stencil = {.count = (int)clamped(room, 1, MOST_STENCIL_CELLS),
                       .share = (double)inwards * (centres - (double)first)};
    for (int k = 0; k < stencil.count; k++) {
        stencil.cell[k] = first + k * inwards;
    }
    return stencil;
}

static void bound_by_step(const Case *c, double x, double step_x, Subreach *subreach)
{
    const int64_t face = clamped(ceil(position(c, step_x) - 0.5), 0, c->nx);
    if (face > subreach->face[LEFT] && face < subreach->face[RIGHT]) {
        bound(subreach, face, x - step_x, same_place(c));
    }
}

/* Whether a line has a step from this row to the next. The bed has one only at two rows with one x.
 * The initial surface also has one where level and depth both drop by a quarter of the depth
 * within half a cell. */
static bool is_step(const Case *c, const Polyline *line, size_t row)
{
    const double *at = line->at + row, *value = line->value + row;
    if (at[1] == at[0] || line == &c->bed || at[1] - at[0] > 0.5 * case_dx(c)) {
        return at[1] == at[0];
    }
    double h[SIDES], eta[SIDES];
    for (Side side = LEFT; side < SIDES; side++) {
        const double bed = polyline_value(&c->bed, at[side]);
        h[side] = fmax(value[side] - (c->initial_is_level ? bed : 0), 0);
        eta[side] = bed + h[side];
    }
    const int deep = h[RIGHT] > h[LEFT];
    return h[deep] > H_DRY && fmin(h[deep] - h[!deep], eta[deep] - eta[!deep]) > 0.25 * h[deep];
}

/* Only the steps within reach of a stencil matter. */
static void bound_by_steps(const Case *c, double x, const Polyline *line, Subreach *subreach)
{
    const double reach = MOST_STENCIL_CELLS * case_dx(c);
    const double *at = line->at;
    for (size_t row = count_up_to(at, sizeof *at, line->count, x - reach);
         row + 1 < line->count && at[row] < x + reach; row++) {
        if (is_step(c, line, row)) {
            bound_by_step(c, x, 0.5 * (at[row] + at[row + 1]), subreach);
        }
    }
}

/* A step in the bed parts the cells as a structure does. So does one in the initial surface: the
 * cells behind it are highest at t = 0, and a line from there to the flood beyond is no level that
 * the water ever has. */
static Subreach smooth_reach_of(const Case *c, double x)
{
    Subreach subreach = subreach_of(c, x);
    bound_by_steps(c, x, &c->bed, &subreach);
    if (!c->steady_start) {
        bound_by_steps(c, x, &c->initial_surface, &subreach);
        if (c->initial_states[LEFT].h != c->initial_states[RIGHT].h) {
            bound_by_step(c, x, c->x_dam, &subreach);
        }
    }
    return subreach;
}

Stencil stencil_at(const Case *c, double x, Side side)
{
    const double centres = position(c, x) - 0.5;
    const Subreach subreach = smooth_reach_of(c, x - (side == LEFT ? 2 * same_place(c) : 0));
    const int64_t before = (int64_t)floor(centres);
    if (before < subreach.face[LEFT] || before + 1 >= subreach.face[RIGHT]) {
        return stencil_from_end(subreach, before < subreach.face[LEFT] ? LEFT : RIGHT, centres);
    }
    return (Stencil){{before, before + 1}, 2, centres - (double)before};
}

/* An extrapolation takes the gentler of two slopes, and none if they differ in sign, so that it
 * does not prolong a jump or a bore. */
double stencil_value(const Stencil *stencil, const double *values)
{
    double slope = stencil->count > 1 ? values[1] - values[0] : 0;
    if (stencil->count > 2) {
        const double next = values[2] - values[1];
        slope = slope * next <= 0 ? 0 : fabs(next) < fabs(slope) ? next : slope;
    }
    return values[0] + stencil->share * slope;
}

static bool holds(const Snapshot *snapshot, int64_t cell)
{
    return cell >= snapshot->grid->first && cell < snapshot->grid->first + snapshot->grid->cells;
}

double probe_cell(const Snapshot *snapshot, VariableId id, int64_t cell)
{
    return holds(snapshot, cell) ? snapshot_value(snapshot, id, cell - snapshot->grid->first) : 0;
}

double probe_face(const Snapshot *snapshot, int64_t face)
{
    const bool is_own = holds(snapshot, face < snapshot->grid->nx ? face : face - 1);
    return is_own ? snapshot->passing[face - snapshot->grid->first] : 0;
}

bool probes_share(const Team *team, double *values, size_t count, Status *status)
{
    /* One rank has each value and the others have zeros, so OR delivers it unchanged. */
    return team_reduce(team, values, (int)count, MPI_UINT64_T, MPI_BOR, status);
}
