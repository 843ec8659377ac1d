#include "run/intact_flood.h"

#include <math.h>
#include <stdlib.h>

#include "parallel/partition.h"

/* Fewer spans make a warning time later on a rising river. More take more memory on every rank, so
 * many gauges share MOST_CEILINGS. */
enum { MOST_SPANS = 1 << 14, MOST_CEILINGS = 1 << 22 };

bool intact_flood_open(IntactFlood *flood, const Case *c, const Team *team, Status *status)
{
    intact_flood_free(flood);
    const size_t gauges = c->gauge_count;
    const size_t spans = gauges * MOST_SPANS > MOST_CEILINGS ? MOST_CEILINGS / gauges : MOST_SPANS;
    const size_t cells = (size_t)partition_of(c->nx, team->size, team->rank).count;
    const size_t count = 1 + gauges * (1 + spans);
    *flood = (IntactFlood){.h_max = allocate(cells, sizeof(double), status),
                           .numbers = allocate(count, sizeof(double), status),
                           .count = count,
                           .spans = spans,
                           .t_final = c->t_final};
    if (flood->numbers) {
        flood->is_cut_short = flood->numbers;
        flood->gauge_h_max = flood->numbers + 1;
        flood->ceilings = flood->gauge_h_max + gauges;
    }
    return status_ok(status);
}

void intact_flood_free(IntactFlood *flood)
{
    free(flood->h_max);
    free(flood->numbers);
    *flood = (IntactFlood){0};
}

static size_t span_at(const IntactFlood *flood, double time)
{
    return (size_t)fmin(time / flood->t_final * (double)flood->spans, (double)flood->spans - 1);
}

/* The two runs take different time steps, so a sharp front may come up to a step sooner in the
 * other.
 */
void intact_flood_trace(IntactFlood *flood, size_t gauge, DepthAt from, DepthAt to)
{
    double *ceilings = flood->ceilings + gauge * flood->spans;
    const size_t last = span_at(flood, to.time);
    for (size_t span = span_at(flood, fmax(2 * from.time - to.time, 0)); span <= last; span++) {
        ceilings[span] = fmax(ceilings[span], fmax(from.h, to.h));
    }
}

double intact_flood_ceiling(const IntactFlood *flood, size_t gauge, double time)
{
    return flood->ceilings[gauge * flood->spans + span_at(flood, time)];
}
