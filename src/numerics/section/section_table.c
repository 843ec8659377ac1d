#include "numerics/section/section_table.h"

#include <math.h>

#include "base/sorted.h"

const SectionRow *section_table_row(const SectionTable *table, double depth)
{
    const SectionRow *rows = table->rows;
    return &rows[last_up_to(&rows->h, sizeof *rows, (size_t)table->count, depth)];
}

SectionRow section_table_at(const SectionTable *table, double depth)
{
    const SectionRow *row = section_table_row(table, depth);
    return row_advanced(*row, fmax(depth - row->h, 0));
}

double row_conveyance(const SectionRow *row, double exponent)
{
    const double area = row->fill[MOVING_AREA].area;
    return area > 0 ? area * pow(area / row->perimeter, exponent) : 0;
}

double critical_of(Fill moving, double active, double depth)
{
    return moving.area * sqrt(active < moving.width * depth ? active / moving.width : depth);
}
