#include "run/gauges.h"

#include <math.h>
#include <stdlib.h>

#include "io/csv.h"

static const char HEADER[] = "time,x,h,eta,u,discharge\n";
static const VariableId COLUMNS[] = {VAR_H, VAR_ETA, VAR_U, VAR_DISCHARGE};
enum { COLUMN_COUNT = COUNT_OF(COLUMNS) };

static int64_t cell_holding(const Case *c, double x)
{
    const double cell = floor((x - c->x_start) * (double)c->nx / c->length);
    return (int64_t)fmin(fmax(cell, 0), (double)c->nx - 1);
}

static void add_rows(Gauges *gauges, const Snapshot *snapshot, const double *values)
{
    for (size_t k = 0; k < snapshot->c->gauge_count; k++) {
        csv_number(&gauges->waiting, snapshot->time);
        csv_number(&gauges->waiting, snapshot->c->gauges[k]);
        csv_numbers(&gauges->waiting, &values[k * COLUMN_COUNT], COLUMN_COUNT);
        csv_end_row(&gauges->waiting);
    }
}

bool gauges_sample(Gauges *gauges, const Snapshot *snapshot, const Team *team, Status *status)
{
    const Case *c = snapshot->c;
    if (c->gauge_count == 0) {
        return true;
    }
    double *values = allocate(c->gauge_count * COLUMN_COUNT, sizeof *values, status);
    if (team_agree(team, status) && values) {
        for (size_t k = 0; k < c->gauge_count; k++) {
            const Cell cell = cell_holding(c, c->gauges[k]) - snapshot->reach->first;
            for (size_t n = 0; n < COLUMN_COUNT && cell >= 0 && cell < snapshot->reach->cells;
                 n++) {
                snapshot_values(snapshot, COLUMNS[n], cell, cell + 1,
                                &values[k * COLUMN_COUNT + n]);
            }
        }
        /* One rank has each value and the others have zeros, so OR delivers its very bits. */
        if (team_reduce(team, values, (int)c->gauge_count * COLUMN_COUNT, MPI_UINT64_T, MPI_BOR,
                        status) &&
            team_leads(team)) {
            add_rows(gauges, snapshot, values);
        }
    }
    free(values);
    return status_ok(status);
}

bool gauges_flush(Gauges *gauges, const Case *c, const Team *team, Status *status)
{
    if (c->gauge_count == 0) {
        return true;
    }
    const char *path = gauges->path.text;
    if (team_leads(team) && text_complete(&gauges->waiting, status) &&
        file_append(path, HEADER, text_string(&gauges->waiting), status) &&
        file_flush(path, status)) {
        gauges->bytes = file_size(path);
    }
    text_free(&gauges->waiting);
    return team_agree(team, status) &&
           team_broadcast(team, &gauges->bytes, sizeof gauges->bytes, status);
}
