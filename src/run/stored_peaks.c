#include "run/stored_peaks.h"

#include <math.h>

#include "input/limits.h"
#include "input/number.h"
#include "input/table/cells.h"
#include "input/text_file.h"

StoredPeaks stored_peaks_read(const char *path)
{
    const FileSource files = local_files();
    StoredPeaks table = {0};
    const int error = files.read(files.context, path, MAX_TABLE_BYTES, &table.bytes, &table.count);
    return error ? (StoredPeaks){0} : table;
}

/* NAN for an empty cell. False if there is no such column, or the cell is no number. */
static bool read_cell(const Row *header, const Row *row, const char *column, double *value)
{
    for (int k = 0; k < MAX_TABLE_COLUMNS && (size_t)k < header->count; k++) {
        if (span_is(header->cells[k], column)) {
            const Span cell = row_cell(row, k);
            const Number number = number_scan(cell);
            *value = number.form == NUMBER_OK ? number.value : NAN;
            return number.form == NUMBER_OK || span_empty(cell);
        }
    }
    return false;
}

bool stored_peaks_column(StoredPeaks table, const Case *c, const char *column, double *values)
{
    if (!table.bytes) {
        return false;
    }
    Span rest = {table.bytes, table.bytes + table.count};
    Row header;
    cells_split(span_take_until(&rest, '\n'), ',', &header);
    bool good = true;
    for (size_t k = 0; k < c->gauge_count && good; k++) {
        Row row;
        double x;
        cells_split(span_take_until(&rest, '\n'), ',', &row);
        good = read_cell(&header, &row, "x", &x) && x == c->gauges[k] &&
               read_cell(&header, &row, column, &values[k]);
    }
    return good;
}
