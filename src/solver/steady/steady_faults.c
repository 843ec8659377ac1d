#include "solver/steady/steady_faults.h"

#include "numerics/section/section.h"

static const char *const SIDE_NAMES[SIDES] = {"left", "right"};

/* Both are fractions of a discharge. Closed ends must balance to within BALANCE, and a withdrawal
 * may fall short by MOST_LACK. */
static const double BALANCE = 1e-9;
static const double MOST_LACK = 0.01;

static double face_x(const Case *c, int64_t face)
{
    return c->x_start + (double)face * case_dx(c);
}

bool check_closed(const Search *search, const double known[SIDES], double sources, Status *status)
{
    const Case *c = search->c;
    const double gain = known[LEFT] + sources - known[RIGHT];
    if (fabs(gain) <=
        BALANCE * (fabs(known[LEFT]) + fabs(sources) + fabs(known[RIGHT]) + search->gross_supply)) {
        return true;
    }
    const Side side = known[LEFT] <= 0 && known[RIGHT] < 0 ? LEFT : RIGHT;
    return status_fail(
        status, STATUS_FAILED,
        "there is no steady flow: the channel %s %.6g %s, and its %s end, at x = %.9g m, "
        "is %s. Give an end a level or an outlet, or use start = given",
        gain > 0 ? "gains" : "loses", fabs(gain), case_discharge_unit(c), SIDE_NAMES[side],
        face_x(c, side == LEFT ? 0 : c->nx),
        c->end[side].kind == BOUNDARY_WALL ? "a wall" : "held to a discharge");
}

static bool fail_to_supply(const Case *c, Worst lack, Status *status)
{
    return status_fail(
        status, STATUS_FAILED,
        "there is no steady flow: more is withdrawn than the river can bring, so it "
        "runs dry at x = %.9g m, %.6g %s short. Withdraw less at t = 0, or use start = given",
        case_x(c, lack.cell), lack.size, case_discharge_unit(c));
}

static bool is_outlet(BoundaryKind kind)
{
    return kind == BOUNDARY_NORMAL || kind == BOUNDARY_OUTFALL || kind == BOUNDARY_RATING;
}

/* Evaporation takes only what there is, so a river may well dry up by it. */
bool check_supply(const Search *search, const Course *course, Status *status)
{
    const LocalGrid *grid = search->grid;
    Worst lack = {0, grid->first};
    Worst sink = {0, grid->first};
    for (Side side = LEFT; side < SIDES && search->forcing.rain >= 0; side++) {
        const bool is_end = side == LEFT ? course->cells.begin == 0 : course->cells.end == grid->nx;
        if (is_end && grid->end[side].is_here && is_outlet(grid->end[side].kind)) {
            const double entering = side == LEFT ? course_discharge(search, course, 0)
                                                 : -course_discharge(search, course, grid->cells);
            worst_note(&lack, entering, side == LEFT ? grid->nx - 1 : 0);
        }
    }
    for (int64_t at = course->cells.begin; at < course->cells.end; at++) {
        const Cell cell = at - grid->first;
        if (search_holds(search, at) && course_discharge(search, course, cell) >= 0 &&
            course_discharge(search, course, cell + 1) <= 0) {
            worst_note(&sink, -lateral_discharge(&search->forcing, search->grid, cell), at);
        }
    }
    if (!worst_share(search, &lack, status) || !worst_share(search, &sink, status)) {
        return false;
    }
    lack.cell = sink.size > 0 ? sink.cell : lack.cell;
    return lack.size == 0 || fail_to_supply(search->c, lack, status);
}

bool check_way_out(const Search *search, Status *status)
{
    const LocalGrid *grid = search->grid;
    double face = -1;
    for (Cell cell = 0; cell < grid->cells; cell++) {
        /* The cells upstream are just as deep, but only because the last one is blocked. */
        const double discharge = search->water.discharge[cell];
        const int64_t exit = grid->first + cell + (discharge > 0);
        if (discharge != 0 && search->water.area[cell] >= area_at(grid, cell, DEEPEST) &&
            (exit % grid->nx == 0 ||
             flow_at(grid, search->water, discharge > 0 ? cell + 1 : cell - 1).h < 0.5 * DEEPEST)) {
            face = (double)exit;
        }
    }
    if (!team_max(search->team, &face, 1, status)) {
        return false;
    }
    return face < 0 ||
           status_fail(status, STATUS_FAILED,
                       "there is no steady flow: the %s at x = %.9g m does not pass the river's "
                       "discharge at any level. Check its values at t = 0, or use start = given",
                       face == 0 || face == (double)search->c->nx ? "boundary condition"
                                                                  : "structure",
                       face_x(search->c, (int64_t)face));
}

static void note_lack(Worst *lack, double wanted, double got, int64_t cell)
{
    if (wanted > 0 && wanted - got > MOST_LACK * wanted) {
        worst_note(lack, wanted - got, cell);
    }
}

bool check_withdrawals(Search *search, Status *status)
{
    const LocalGrid *grid = search->grid;
    const double *passing = search->home->passing;
    if (!search_exchange(search, status)) {
        return false;
    }
    const Field next = search_step(search);
    Worst lack = {0, grid->first};
    for (Cell cell = 0; passing && cell < grid->cells; cell++) {
        if (next.area[cell] == 0) {
            note_lack(&lack, -lateral_discharge(&search->forcing, search->grid, cell),
                      passing[cell] - passing[cell + 1], grid->first + cell);
        }
    }
    for (Side side = LEFT; side < SIDES; side++) {
        if (passing && grid->end[side].is_here && grid->end[side].kind == BOUNDARY_DISCHARGE) {
            const double sign = side == LEFT ? -1 : 1;
            note_lack(&lack, sign * search->forcing.end[side].discharge,
                      sign * passing[side == LEFT ? 0 : grid->cells],
                      side == LEFT ? 0 : grid->nx - 1);
        }
    }
    return worst_share(search, &lack, status) &&
           (lack.size == 0 || fail_to_supply(search->c, lack, status));
}

bool fail_to_settle(const Search *search, const Trial *trial, Status *status)
{
    const Case *c = search->c;
    return status_fail(
        status, STATUS_FAILED,
        "no steady flow was found: the flow keeps changing, and the level at x = %.9g m moves by "
        "%.3g m. %s, or use start = given",
        case_x(c, trial->movement.cell), trial->movement.size,
        c->friction == FRICTION_NONE ? "There is no friction to damp it. Add some"
        : trial->drifts || !trial->is_balanced
            ? "The channel may gain or lose water. Check its ends, the inflows and the rain"
            : "Fast flow on a smooth bed can break into roll waves. Check the roughness");
}
