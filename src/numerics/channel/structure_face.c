#include "numerics/channel/structure_face.h"

#include "base/root.h"
#include "numerics/section/section.h"
#include "numerics/structure/approach.h"
#include "numerics/structure/laws.h"

/* The water on one side: a half cell or a pool. Discharges point out of it. */
typedef struct {
    const HalfCell *half;
    const Pool *pool;
    double speed;   /* towards the face: see approach_speed */
    double backing; /* see backing_head */
} WaterBody;

static double body_delivery(WaterBody body)
{
    return body.half ? half_cell_delivery(body.half) : pool_delivery(body.pool);
}

/* The rise of the surface at the face, when this much more arrives there than leaves. It is that of
 * a wave; but thin water is pushed aside, and then the depth is critical. */
static double rise_at_face(const HalfCell *half, double excess)
{
    const CellState *cell = &half->cell;
    if (cell->capacity[0] == 0) {
        return excess > 0 ? critical_depth(half->grid, half->centre, excess) : 0;
    }
    const double rise = wave_rise(cell, splat(excess))[0];
    if (rise <= cell->h[0]) {
        return fmax(rise, -cell->h[0]);
    }
    return fmin(rise, fmax(critical_depth(half->grid, half->centre, excess), cell->h[0]));
}

/* The head that friction takes from the centre to the face. A thin cell must not dam the flow that
 * fills it, so an inflow counts only as far as the cell carries it on. */
static double friction_fall(const HalfCell *half, double outflow)
{
    const CellState *cell = &half->cell;
    if (cell->capacity[0] == 0) {
        return 0;
    }
    const double flow = fmax(outflow, fmin(cell->discharge[0], 0));
    const double power = half->channel.friction == FRICTION_LINEAR ? 1 : fabs(flow);
    const double fall = half->length * cell->resistance[0] * flow * power / half->channel.g;
    return fmax(fall, -(cell->h[0] + fmax(half->face.z - half->centre.z, 0)));
}

static double moving_area_at_centre(const void *context, double depth)
{
    const HalfCell *half = context;
    return section_fill(half->grid, half->centre, depth, MOVING_AREA).area;
}

/* Supercritical water keeps its speed only as far as it stands above the floor: a fast film does
 * not leap a dam. */
static double approach_speed(const HalfCell *half, double floor)
{
    const CellState *cell = &half->cell;
    const double c = cell->c[0];
    const ApproachFlow flow = {moving_area_at_centre, half, half->channel.g, cell->h[0],
                               cell->discharge[0]};
    const double u =
        half->grid->form == FORM_SURVEY ? counted_speed(&flow, cell->v[0]) : cell->v[0];
    const double height = floor - fmin(half->centre.z, half->face.z);
    return u <= c ? fmax(u, 0) : c + (u - c) * fmin(fmax(1 - height / half->cell.h[0], 0), 1);
}

/* Where the cell is narrower or higher than its face, water that flows into it stands higher at the
 * face, by the velocity head that it has still to gain. Areas within this ratio count as equal. */
static const double SLIGHT_NARROWING = 0.95;

static double backing_head(const HalfCell *half)
{
    const CellState *cell = &half->cell;
    if (!(cell->v[0] < 0) ||
        (half->face.shape == half->centre.shape && half->face.z >= half->centre.z)) {
        return 0;
    }
    const double level = cell->eta[0] - friction_fall(half, cell->discharge[0]);
    const double area =
        section_fill(half->grid, half->face, fmax(level - half->face.z, 0), MOVING_AREA).area;
    const double ratio = moving_area(cell)[0] / (SLIGHT_NARROWING * area);
    const double speed = fmin(-cell->v[0], cell->c[0]);
    return ratio < 1 ? 0.5 * speed * speed / half->channel.g * (1 - ratio * ratio) : 0;
}

static Headwater water_at_face(WaterBody body, Side side, double outflow)
{
    if (!body.half) {
        const double level = pool_driving_level(body.pool, outflow);
        return (Headwater){side, level, level, body.pool->level};
    }
    const HalfCell *half = body.half;
    const CellState *cell = &half->cell;
    const double level = cell->eta[0] - friction_fall(half, outflow) +
                         rise_at_face(half, cell->discharge[0] + cell->inflow[0] - outflow);
    Headwater water = {side, level, level, cell->eta[0] - friction_fall(half, cell->discharge[0])};
    if (outflow > 0 && cell->capacity[0] > 0) {
        /* It fades with the outflow, so that the flow turns round smoothly. */
        const double u = body.speed;
        water.head += u * fmin(0.5 * u, outflow / moving_area(cell)[0]) / half->channel.g;
    } else if (outflow < 0 && body.backing > 0) { /* this too fades with the flow */
        water.head += body.backing * fmin(2 * outflow / cell->discharge[0], 1);
    }
    return water;
}

/* The most that a head can drive into a section against its tailwater, with no loss at all. The
 * laws alone would pass more over a crest that is low, or longer than the channel is wide. Water
 * that arrives with a velocity head leaves by the same measure of it, so that a drowned sill costs
 * none. Onto a plain, that measure allows somewhat more than the true one. */
static double lossless_discharge(const LocalGrid *grid, Site site, Headwater from, double tailwater)
{
    const double head = from.head - site.z;
    const double greatest = greatest_flow(grid, site, head, tailwater - site.z).discharge;
    const double h = fmax(tailwater - site.z, head - 2 * (from.head - from.level));
    if (grid->form != FORM_SURVEY || !(h > 0 && h < head)) {
        return greatest;
    }
    const double critical = fmax(h, 0.8 * head); /* in a triangle */
    const double area = section_fill(grid, site, head, MOVING_AREA).area;
    return fmax(greatest,
                area_under_head(area, critical, head) * sqrt(2 * grid->g * (head - critical)));
}

/* A quick test that a discharge is less than that: the head could drive it at one likely depth. */
static bool is_well_within(const LocalGrid *grid, Site site, Headwater from, double tailwater,
                           double discharge)
{
    static const double MARGIN = 0.98; /* greatest_flow may fall short by 0.3% */
    const double head = from.head - site.z;
    const double h = fmax(tailwater - site.z, 2.0 / 3 * head);
    const double area = section_fill(grid, site, h, MOVING_AREA).area;
    return h > H_FLOOR && discharge * discharge < MARGIN * area * area * 2 * grid->g * (head - h);
}

/* The head that a unit discharge would lose along the channel, by the mean conveyance of the two
 * sides, as a share of the fall across the structure. */
static double friction_for_fall(const LocalGrid *grid, const Openings *openings,
                                const Site *const site[SIDES], Headwater from, double tailwater)
{
    if (openings->rough_length == 0 || !site[LEFT]) {
        return 0;
    }
    double conveyance = 0;
    for (Side side = LEFT; side < SIDES; side++) {
        const double level = side == from.side ? from.level : tailwater;
        const Wetted wet = section_wetted(grid, *site[side], fmax(level - site[side]->z, 0));
        conveyance += 0.5 * normal_discharge(grid, *site[side], 1, &wet);
    }
    return conveyance > 0
               ? openings->rough_length / (conveyance * conveyance * (from.head - tailwater))
               : 0;
}

/* By the laws, from one side. `sites` has the channel on each side, or NULL for a pool. */
static OpeningFlow passed_from(const LocalGrid *grid, const Openings *openings, Headwater from,
                               double tailwater, const Site *const sites[SIDES])
{
    const Site *site = sites[RIGHT - from.side];
    Tailwater to = {.level = tailwater};
    if (site && tailwater > site->z) {
        const Fill values = section_fill(grid, *site, tailwater - site->z, ACTIVE_AREA);
        to = (Tailwater){tailwater, values.area, values.width};
    }
    OpeningFlow passed = openings_pass(openings, from, to, grid->g);
    if (!(site && passed.discharge > 0)) {
        return passed;
    }
    const double friction = friction_for_fall(grid, openings, sites, from, tailwater);
    const double share = friction * passed.discharge * passed.discharge; /* of the fall */
    if (!(share < 1 &&
          is_well_within(grid, *site, from, tailwater, passed.discharge / sqrt(1 - share)))) {
        const double lossless = lossless_discharge(grid, *site, from, tailwater);
        const double most = lossless / sqrt(1 + friction * lossless * lossless);
        passed.through_breach *= fmin(most / passed.discharge, 1);
        passed.discharge = fmin(passed.discharge, most);
    }
    return passed;
}

/* The search for the discharge mostly ends at the one that it tried last. */
typedef struct {
    double discharge;
    OpeningFlow passed;
} LastTrial;

typedef struct {
    const LocalGrid *grid;
    const Openings *openings;
    WaterBody body[SIDES];
    LastTrial *last;
} StructureProblem;

/* What would pass towards +x, at the levels that this discharge leaves on the two sides. */
static OpeningFlow passed_at(const StructureProblem *p, double discharge)
{
    if (discharge == p->last->discharge) {
        return p->last->passed;
    }
    const Headwater water[] = {water_at_face(p->body[LEFT], LEFT, discharge),
                               water_at_face(p->body[RIGHT], RIGHT, -discharge)};
    const Side from = water[LEFT].head >= water[RIGHT].head ? LEFT : RIGHT;
    const Site *const sites[] = {p->body[LEFT].half ? &p->body[LEFT].half->face : NULL,
                                 &p->body[RIGHT].half->face};
    OpeningFlow passed =
        passed_from(p->grid, p->openings, water[from], water[RIGHT - from].head, sites);
    const double sign = from == LEFT ? 1 : -1;
    passed.discharge = p->openings->release + sign * passed.discharge;
    passed.through_breach *= sign;
    *p->last = (LastTrial){discharge, passed};
    return passed;
}

/* The discharge that a falling function of the discharge gives back. */
typedef struct {
    RootFunction *response;
    const void *context;
    double sign;
} FixedPoint;

static double shortfall(double size, const void *context)
{
    const FixedPoint *point = context;
    return point->sign * point->response(point->sign * size, point->context) - size;
}

static double fixed_point(RootFunction *response, const void *context, const double most[SIDES])
{
    const double at_rest = response(0, context);
    const FixedPoint point = {response, context, at_rest > 0 ? 1 : -1};
    const double limit = most[at_rest > 0 ? LEFT : RIGHT];
    const double guess = fmin(fabs(at_rest), limit);
    if (!(guess > 0)) {
        return 0;
    }
    const bool is_limited = guess == limit && shortfall(limit, &point) >= 0;
    return point.sign *
           (is_limited
                ? limit
                : fmin(falling_root_from(shortfall, &point, (RootPoint){0, fabs(at_rest)}, guess),
                       limit));
}

static double discharge_at(double discharge, const void *context)
{
    return passed_at(context, discharge).discharge;
}

/* A supercritical stream that passes whole keeps its speed, less what it climbs. */
static double stream_area(const HalfCell *from, const HalfCell *to, double discharge)
{
    if (!from || from->cell.v[0] <= from->cell.c[0] || discharge < half_cell_delivery(from)) {
        return INFINITY;
    }
    const double u = from->cell.v[0];
    const double square = u * u - 2 * from->channel.g * fmax(to->face.z - from->face.z, 0);
    return square > 0 ? discharge / sqrt(square) : INFINITY;
}

static WaterBody body_of(const HalfCell *half, const Openings *openings)
{
    if (!(half->cell.capacity[0] > 0)) {
        return (WaterBody){.half = half};
    }
    return (WaterBody){half, .speed = approach_speed(half, lowest_floor(openings)),
                       .backing = backing_head(half)};
}

static BreachFlow breach_flow(const StructureProblem *p, double discharge, OpeningFlow passed)
{
    BreachFlow breach = {passed.discharge != 0 ? passed.through_breach / passed.discharge : 0, 0};
    if (passed.through_breach > 0) {
        const Headwater from = water_at_face(p->body[LEFT], LEFT, discharge);
        const OpeningFlow falling =
            openings_pass(p->openings, from, (Tailwater){.level = -INFINITY}, p->grid->g);
        breach.cut = fmax(1 - passed.through_breach / falling.through_breach, 0);
    }
    return breach;
}

static StructureFlow solve(const StructureProblem *p)
{
    const double most[] = {body_delivery(p->body[LEFT]), body_delivery(p->body[RIGHT])};
    const double discharge = fixed_point(discharge_at, p, most);
    const OpeningFlow passed =
        discharge != 0 ? passed_at(p, discharge) : (OpeningFlow){0, 0, INFINITY};
    StructureFlow flow = {.breach = breach_flow(p, discharge, passed)};
    for (Side side = LEFT; side < SIDES; side++) {
        const HalfCell *half = p->body[side].half;
        const double outflow = side == LEFT ? discharge : 0 - discharge;
        if (!half) {
            continue;
        }
        double jet_area = INFINITY;
        if (outflow < 0) {
            jet_area = isfinite(passed.jet_area)
                           ? passed.jet_area
                           : stream_area(p->body[RIGHT - side].half, half, -outflow);
        }
        const double jet = isfinite(jet_area) ? flow_in(p->grid, half->face, jet_area, 0).h : NAN;
        flow.side[side] = half_cell_with_discharge(half, outflow, jet);
    }
    return flow;
}

StructureFlow structure_between(const Openings *openings, const HalfCell half[SIDES])
{
    return solve(
        &(StructureProblem){half->grid,
                            openings,
                            {body_of(&half[LEFT], openings), body_of(&half[RIGHT], openings)},
                            &(LastTrial){.discharge = NAN}});
}

static FaceFlow drawn_from_pool(const StructureProblem *p, double discharge)
{
    return half_cell_with_pool(p->body[RIGHT].half,
                               pool_driving_level(p->body[LEFT].pool, discharge));
}

static double discharge_drawn(double discharge, const void *context)
{
    return -drawn_from_pool(context, discharge).discharge;
}

StructureFlow structure_below_pool(const Openings *dam, const Pool *pool, const HalfCell *half)
{
    const StructureProblem p = {
        half->grid,
        dam,
        {{.pool = pool}, dam ? body_of(half, dam) : (WaterBody){.half = half}},
        &(LastTrial){.discharge = NAN}};
    if (dam) {
        return solve(&p);
    }
    const double most[] = {pool_delivery(pool), INFINITY};
    const double discharge = pool->shape->count > 0 ? fixed_point(discharge_drawn, &p, most) : 0;
    const FaceFlow flow = drawn_from_pool(&p, discharge);
    const bool empties = -flow.discharge > most[LEFT];
    return (StructureFlow){
        .side[RIGHT] = empties ? half_cell_with_discharge(half, 0 - most[LEFT], NAN) : flow};
}

double structure_discharge(const LocalGrid *grid, const Structure *structure, double level,
                           double tailwater)
{
    const Openings *openings = &structure->openings;
    const Headwater from = {LEFT, level, level, level};
    return openings->release + passed_from(grid, openings, from, tailwater,
                                           (const Site *[]){NULL, &structure->site[RIGHT]})
                                   .discharge;
}
