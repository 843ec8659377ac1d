/* The march first goes upstream from each outlet. It gives each cell the least depth, from critical
 * upwards, at which the cell passes its discharge on. That finds the backwater curve, and every
 * choke and control. It then goes downstream, and replaces that curve by supercritical flow
 * wherever momentum allows, as far as the hydraulic jump. */
#include "solver/steady/steady_march.h"

#include "base/root.h"
#include "numerics/section/section.h"
#include "solver/steady/steady_faces.h"

/* A face is blocked if it still passes too little at this depth, in metres. */
static const double DEEPEST = 1e4;

/* Both are fractions of a discharge. Less than ROUNDING is rounding error, and NEARLY_ALL counts as
 * the whole discharge. */
static const double ROUNDING = 1e-13;
static const double NEARLY_ALL = 1 - 1e-9;

/* A cell whose force is below this share of its momentum flux is left to Newton's method. */
static const double SLIGHT_FORCE = 1e-4;

double course_discharge(const Search *search, const Course *course, Cell face)
{
    const double discharge = course->base + search->gathered_inflow[face];
    return fabs(discharge) > 1e3 * ROUNDING * fabs(course->base) ? discharge : 0;
}

/* One cell, seen in the direction of a flow. */
typedef struct {
    const Search *search;
    Cell cell, entry, exit;
    Side to;
    double sign;         /* of that direction */
    double in, out, own; /* the discharges through the two faces, and the cell's own */
    double depth;        /* that a root is sought about */
} MarchCell;

static MarchCell march_cell_of(const Search *search, const Course *course, Cell cell, Side to)
{
    MarchCell p = {
        search, cell, cell + (to == LEFT), cell + (to == RIGHT), to, .sign = to == LEFT ? -1 : 1};
    p.in = p.sign * course_discharge(search, course, p.entry);
    p.out = p.sign * course_discharge(search, course, p.exit);
    p.own = 0.5 * (p.in + p.out);
    return p;
}

static void fill(const MarchCell *p, double h, double discharge)
{
    p->search->water.area[p->cell] = area_at(p->search->grid, p->cell, fmax(h, 0));
    p->search->water.discharge[p->cell] = h > H_FLOOR ? p->sign * discharge + 0.0 : 0;
}

static double depth_in(const Search *search, Cell cell)
{
    return flow_at(search->grid, search->water, cell).h;
}

static double critical_in(const MarchCell *p, double discharge)
{
    return critical_depth(p->search->grid, site_at(p->search->grid, p->cell), discharge);
}

/* The discharge that the exit fails to pass. */
static double shortfall(const MarchCell *p)
{
    const double lack = p->out - p->sign * face_passing(p->search, p->exit).discharge;
    return fabs(lack) > ROUNDING * p->out ? lack : 0;
}

static double shortfall_at_depth(double h, const void *context)
{
    const MarchCell *p = context;
    fill(p, h, p->own);
    return h < DEEPEST ? shortfall(p) : 0;
}

static bool is_end(const Search *search, Cell face)
{
    return search->grid->first + face == 0 || search->grid->first + face == search->grid->nx;
}

static Cell beyond_exit(const MarchCell *p)
{
    return p->to == LEFT ? p->cell - 1 : p->cell + 1;
}

/* A compound section may have several roots; the one nearest to the level below is meant. */
static double backwater_depth(const MarchCell *p)
{
    const LocalGrid *grid = p->search->grid;
    const double critical = critical_in(p, p->own > 0 ? p->own : 0.01 * p->out);
    const Cell next = beyond_exit(p);
    const double below = is_end(p->search, p->exit) ? 0 : depth_in(p->search, next);
    const double level = below + grid->z[next] - grid->z[p->cell];
    if (level > critical && shortfall_at_depth(level, p) > 0) {
        return falling_root(shortfall_at_depth, p, level, 1.001 * fmax(level, below));
    }
    if (shortfall_at_depth(critical, p) < (1 - NEARLY_ALL) * p->out) {
        return critical;
    }
    return falling_root(shortfall_at_depth, p, critical,
                        level > critical ? level : fmax(below, 1.1 * critical));
}

/* The level of the water beyond an end, where that holds one; else the bed's, or NAN if shut. */
static double level_beyond(const Search *search, Side side)
{
    const End *end = &search->grid->end[side];
    const EndValues *values = &search->forcing.end[side];
    switch (end->kind) {
    case BOUNDARY_WALL:
    case BOUNDARY_DISCHARGE:
        return NAN;
    case BOUNDARY_DEPTH:
        return end->site.z + values->depth;
    case BOUNDARY_LEVEL:
    case BOUNDARY_RESERVOIR:
        return side == LEFT && search->c->dam.stands && search->pool < 0 ? NAN : values->level;
    case BOUNDARY_TRANSMISSIVE:
        return end->is_lake ? end->first_level : end->fall > 0 ? end->site.z : NAN;
    default:
        return end->site.z;
    }
}

/* Still water takes the level of the water beside it; behind a sill, it keeps its own up to that.
 */
static void level_off(const MarchCell *p, const Course *course)
{
    const Search *search = p->search;
    const LocalGrid *grid = search->grid;
    const int64_t exit = grid->first + p->exit;
    double sill = face_sill(search, p->exit);
    double beside = NAN;
    if (is_end(search, p->exit)) {
        sill = fmax(sill, grid->end[p->to].kind == BOUNDARY_TRANSMISSIVE ? -INFINITY
                                                                         : grid->end[p->to].site.z);
        beside = level_beyond(search, p->to);
    } else if (exit > course->cells.begin && exit < course->cells.end) {
        sill = fmax(sill, grid->z[beyond_exit(p)]);
        beside = grid->z[beyond_exit(p)] + depth_in(search, beyond_exit(p));
    }
    const double z = grid->z[p->cell];
    if (beside > sill + H_FLOOR) {
        fill(p, beside - z, 0);
    } else if (!isnan(beside) && z + depth_in(search, p->cell) > sill) {
        fill(p, sill - z, 0);
    }
}

static bool is_at_end(const MarchCell *p, BoundaryKind kind)
{
    return is_end(p->search, p->exit) && p->search->grid->end[p->to].kind == kind;
}

/* Whether the cell's exit is held to a discharge, so that nothing beyond it sets the cell's
 * level. */
static bool is_pumped(const MarchCell *p)
{
    return is_at_end(p, BOUNDARY_DISCHARGE);
}

/* On a level bed, a transmissive end passes no more than the cell's own discharge at any depth. */
static double transmitted_depth(MarchCell p)
{
    p.own = p.out;
    p.out *= NEARLY_ALL;
    return backwater_depth(&p);
}

static void lay_guess(const Search *search, const Course *course, Cell cell)
{
    const LocalGrid *grid = search->grid;
    const Side to =
        course_discharge(search, course, cell) + course_discharge(search, course, cell + 1) < 0
            ? LEFT
            : RIGHT;
    const MarchCell p = march_cell_of(search, course, cell, to);
    double h = search->given[cell];
    if (p.in != 0 || p.out != 0) {
        const bool is_held = grid->first + cell == search->pool || isnan(course->sink_level);
        h = fmax(is_held ? h : course->sink_level - grid->z[cell], critical_in(&p, p.own));
    }
    fill(&p, h, p.own);
}

/* Returns the mismatch of a cell that the sweep from the right has set already. */
static double step_upstream(const MarchCell *p, const Course *course)
{
    const Search *search = p->search;
    const bool is_pool = search->grid->first + p->cell == search->pool;
    if (p->in == 0 && p->out == 0 && !is_pool) {
        level_off(p, course);
    }
    if (p->out <= 0 || is_pumped(p) || (is_pool && p->to == RIGHT)) {
        return 0;
    }
    const double before = depth_in(search, p->cell);
    const double h =
        is_at_end(p, BOUNDARY_TRANSMISSIVE) ? transmitted_depth(*p) : backwater_depth(p);
    const bool parts = p->to == LEFT && (p->in < 0 || is_pool);
    fill(p, is_pool ? before : parts ? fmax(h, before) : h, p->own);
    return parts ? h - before : 0;
}

/* Call this after step_upstream. The cells further upstream are just as deep, but only because this
 * one is blocked, so they do not count. */
static bool is_blocked(const MarchCell *p)
{
    const Search *search = p->search;
    return p->out > 0 && search->water.area[p->cell] >= area_at(search->grid, p->cell, DEEPEST) &&
           (is_end(search, p->exit) || depth_in(search, beyond_exit(p)) < 0.5 * DEEPEST);
}

/* The force on the cell when its depth is `depth` / `times`. It falls as supercritical flow gets
 * thinner. */
static double force_when_thinner(double times, const void *context)
{
    const MarchCell *p = context;
    fill(p, p->depth / times, p->own);
    const double force = p->sign * cell_force(p->search, p->cell);
    const double flux = p->own * p->own / p->search->water.area[p->cell];
    return fabs(force) > ROUNDING * flux && p->depth / times > H_FLOOR ? force : 0;
}

/* Makes the cell supercritical, and returns whether the tailwater allows it to stay so. */
static bool stays_supercritical(MarchCell *p)
{
    p->depth = critical_in(p, p->own);
    const Cell above = p->to == LEFT ? p->cell + 1 : p->cell - 1;
    const double thinner = p->depth / fmax(depth_in(p->search, above), H_FLOOR);
    const double times =
        falling_root(force_when_thinner, p, 1, clamp(splat(thinner), splat(1.05), splat(10))[0]);
    fill(p, p->depth / times, p->own);
    return times > 1 && shortfall(p) < SLIGHT_FORCE * p->out;
}

static double shortfall_at_discharge(double discharge, const void *context)
{
    const MarchCell *p = context;
    fill(p, p->depth, discharge);
    return discharge < 1e3 * p->out ? shortfall(p) : 0;
}

/* In a jump, or below a plunge, the cell is shallower than its backwater and makes up for that with
 * a discharge of its own. */
static double force_in_jump(double times, const void *context)
{
    MarchCell p = *(const MarchCell *)context;
    p.depth /= times;
    fill(&p, p.depth, falling_root(shortfall_at_discharge, &p, 0, p.out));
    const double force = p.sign * cell_force(p.search, p.cell);
    return fabs(force) > 1e-6 * SLIGHT_FORCE * p.own * p.own / p.search->water.area[p.cell] &&
                   times < 1e3
               ? force
               : 0;
}

static void step_downstream(MarchCell *p)
{
    const Search *search = p->search;
    if (p->in < 0 || p->out <= 0 || is_pumped(p) || search->grid->first + p->cell == search->pool ||
        face_passing(search, p->entry).is_coupled) {
        return;
    }
    const double backwater = depth_in(search, p->cell);
    const double force = p->sign * cell_force(search, p->cell);
    const bool is_pushed = force > SLIGHT_FORCE * p->own * p->own / search->water.area[p->cell];
    if (force > 0 && stays_supercritical(p)) {
        return;
    }
    p->depth = backwater;
    const double times = is_pushed ? falling_root(force_in_jump, p, 1, 1.1) : 1;
    if (times > 1 && times < 1e3) {
        force_in_jump(times, p);
    } else {
        fill(p, backwater, p->own);
    }
}

static CellRange own_cells(const Search *search, const Course *course)
{
    const int64_t first = search->grid->first;
    return range_overlap((CellRange){0, search->grid->cells},
                         (CellRange){course->cells.begin - first, course->cells.end - first});
}

/* Sweeps through the cells whose water flows towards the side `to`. The sweep goes upstream if
 * `mismatch` is given, and downstream if it is NULL. */
static bool sweep(Search *search, const Course *course, Side to, double *mismatch, Status *status)
{
    const Field water = search->water;
    const Side from = mismatch ? to : RIGHT - to;
    const Cell ghost = from == LEFT ? -1 : search->grid->cells;
    double values[] = {water.area[ghost], water.discharge[ghost]};
    if (!pipeline_receive(search, from, values, 2, status)) {
        return false;
    }
    water.area[ghost] = values[0];
    water.discharge[ghost] = values[1];
    const CellRange cells = own_cells(search, course);
    for (Cell k = 0; k < range_cells(cells); k++) {
        MarchCell p =
            march_cell_of(search, course, from == LEFT ? cells.begin + k : cells.end - 1 - k, to);
        if (mismatch) {
            *mismatch = greater_mismatch(*mismatch, step_upstream(&p, course));
            const int64_t exit = search->grid->first + p.exit;
            search->blocked = exit > search->blocked && is_blocked(&p) ? exit : search->blocked;
        } else {
            step_downstream(&p);
        }
    }
    const Cell last = from == LEFT ? search->grid->cells - 1 : 0;
    return pipeline_send(search, RIGHT - from, (double[]){water.area[last], water.discharge[last]},
                         2, status) &&
           search_exchange(search, status);
}

bool march_profile(Search *search, const Course *course, double *mismatch, Status *status)
{
    const CellRange cells = own_cells(search, course);
    for (Cell cell = cells.begin; cell < cells.end; cell++) {
        lay_guess(search, course, cell);
    }
    *mismatch = 0;
    search->blocked = -1;
    return search_exchange(search, status) && sweep(search, course, RIGHT, mismatch, status) &&
           sweep(search, course, LEFT, mismatch, status) &&
           sweep(search, course, RIGHT, NULL, status) && sweep(search, course, LEFT, NULL, status);
}
