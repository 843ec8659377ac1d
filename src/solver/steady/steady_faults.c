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
    if (fabs(gain) <= BALANCE * (fabs(known[LEFT]) + fabs(sources) + fabs(known[RIGHT]))) {
        return true;
    }
    const Side side = known[LEFT] <= 0 && known[RIGHT] < 0 ? LEFT : RIGHT;
    return status_fail(
        status, STATUS_FAILED,
        "there is no steady flow: the channel %s %.6g %s, and its %s end, at x = %.9g m, "
        "is %s. Give an end a level or an outlet, or use start = given",
        gain > 0 ? "gains" : "loses", fabs(gain), discharge_unit(c), SIDE_NAMES[side],
        face_x(c, side == LEFT ? 0 : c->nx),
        c->end[side].kind == BOUNDARY_WALL ? "a wall" : "held to a discharge");
}

static bool fail_to_supply(const Case *c, Worst lack, Status *status)
{
    return status_fail(
        status, STATUS_FAILED,
        "there is no steady flow: more is withdrawn than the river can bring, so it "
        "runs dry at x = %.9g m, %.6g %s short. Withdraw less at t = 0, or use start = given",
        case_x(c, lack.cell), lack.size, discharge_unit(c));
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
    double face = (double)search->blocked;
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

/* The speed of a kinematic wave beyond the water's, over that of a dynamic wave. */
static double vedernikov_number(const Search *search, Cell cell)
{
    static const double DEEPER = 1.001;
    const LocalGrid *grid = search->grid;
    const Site site = site_at(grid, cell);
    const Flow flow = flow_at(grid, search->water, cell);
    if (site.drag == 0 || flow.h < H_DRY || fabs(flow.v) <= flow.c) {
        return 0;
    }
    const double gain =
        normal_discharge(grid, site, 1, DEEPER * flow.h) / normal_discharge(grid, site, 1, flow.h);
    const double growth = area_at(grid, cell, DEEPER * flow.h) / area_at(grid, cell, flow.h);
    return ((gain - 1) / (growth - 1) * fabs(flow.u) - fabs(flow.v)) / flow.c;
}

bool find_roll_waves(const Search *search, RollWaves *roll_waves, Status *status)
{
    *roll_waves = (RollWaves){.vedernikov.cell = search->grid->first};
    for (Cell cell = 0; cell < search->grid->cells; cell++) {
        const double number = vedernikov_number(search, cell);
        roll_waves->cells += number > 1;
        worst_note(&roll_waves->vedernikov, number, search->grid->first + cell);
    }
    enum { ROOM_FOR_A_WAVE = 30 }; /* cells */
    const bool ok = team_reduce(search->team, &roll_waves->cells, 1, MPI_INT64_T, MPI_SUM, status);
    roll_waves->is_likely = roll_waves->cells >= ROOM_FOR_A_WAVE;
    return ok && worst_share(search, &roll_waves->vedernikov, status);
}

bool fail_to_settle(const Search *search, Worst drift, RollWaves roll_waves, Status *status)
{
    const Case *c = search->c;
    Text why = {0};
    if (roll_waves.is_likely) {
        text_add(&why,
                 "The flow at x = %.9g m is fast enough to break into roll waves (its Vedernikov "
                 "number is %.3g). Check the roughness there, or use",
                 case_x(c, roll_waves.vedernikov.cell), roll_waves.vedernikov.size);
    } else if (c->friction == FRICTION_NONE) {
        text_add(&why, "There is no friction to damp it. Add some, or use");
    } else {
        text_add(&why, "A jump or a control may be unable to rest there. Try another nx, or use");
    }
    status_record(status, STATUS_FAILED,
                  "no steady flow was found: the level at x = %.9g m keeps moving, by %.3g m. %s "
                  "start = given",
                  case_x(c, drift.cell), drift.size, text_string(&why));
    text_free(&why);
    return false;
}
