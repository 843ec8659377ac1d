#include "run/gauges.h"

#include <stdlib.h>

#include "io/csv.h"

/* This rank's part of the flow, for probes_share. */
static void read_flow(const Snapshot *snapshot, double x, double values[GAUGE_COLUMNS])
{
    const GaugePlace place = gauge_place(snapshot->c, x);
    values[GAUGE_U] = probe_cell(snapshot, VAR_U, place.cell);
    values[GAUGE_DISCHARGE] = snapshot->passing && place.face != NO_FACE
                                  ? probe_face(snapshot, place.face)
                                  : probe_cell(snapshot, VAR_DISCHARGE, place.cell);
}

static void add_rows(Gauges *gauges, const Snapshot *snapshot, const double *values)
{
    const Case *c = snapshot->c;
    const Word date = c->has_date ? date_word(c->start_date, snapshot->time) : (Word){""};
    for (size_t k = 0; k < c->gauge_count; k++) {
        csv_number(&gauges->waiting, snapshot->time);
        csv_number(&gauges->waiting, c->gauges[k]);
        csv_numbers(&gauges->waiting, &values[k * GAUGE_COLUMNS], GAUGE_COLUMNS);
        if (c->has_date) {
            csv_text(&gauges->waiting, date.text);
        }
        if (c->gauge_names) {
            csv_text(&gauges->waiting, c->gauge_names[k]);
        }
        csv_end_row(&gauges->waiting);
    }
}

bool gauges_sample(Gauges *gauges, const Snapshot *snapshot, const Team *team, Status *status)
{
    const Case *c = snapshot->c;
    if (c->gauge_count == 0) {
        return true;
    }
    double *values = allocate(c->gauge_count * GAUGE_COLUMNS, sizeof *values, status);
    Stage *stages = allocate(c->gauge_count, sizeof *stages, status);
    if (team_agree(team, status) && values && stages) {
        for (size_t k = 0; k < c->gauge_count; k++) {
            read_flow(snapshot, c->gauges[k], &values[k * GAUGE_COLUMNS]);
        }
        if (probes_share(team, values, c->gauge_count * GAUGE_COLUMNS, status) &&
            stages_read(snapshot, gauges->places, c->gauge_count, false, team, stages, status) &&
            team_leads(team)) {
            for (size_t k = 0; k < c->gauge_count; k++) {
                values[k * GAUGE_COLUMNS + GAUGE_H] = stages[k].h;
                values[k * GAUGE_COLUMNS + GAUGE_ETA] = stages[k].eta;
            }
            if (gauges->path.text[0]) {
                add_rows(gauges, snapshot, values);
            }
            if (gauges->taker) {
                gauges->taker(gauges->context, snapshot->time, values);
            }
        }
    }
    free(values);
    free(stages);
    return status_ok(status);
}

bool gauges_flush(Gauges *gauges, const Case *c, const Team *team, Status *status)
{
    if (c->gauge_count == 0 || !gauges->path.text[0]) {
        return true;
    }
    Text header = {0};
    text_add(&header, "time,x,h,eta,u,discharge%s%s\n", c->has_date ? ",date" : "",
             c->gauge_names ? ",name" : "");
    const char *path = gauges->path.text;
    if (team_leads(team) && text_complete(&header, status) &&
        text_complete(&gauges->waiting, status) &&
        file_append(path, header.data, text_string(&gauges->waiting), status) &&
        file_flush(path, status)) {
        gauges->bytes = file_size(path);
    }
    text_free(&header);
    text_free(&gauges->waiting);
    return team_agree(team, status) &&
           team_broadcast(team, &gauges->bytes, sizeof gauges->bytes, status);
}
