#include "numerics/section/section_table.h"

#include <math.h>
#include <stdlib.h>

#include "base/sorted.h"

const SectionRow *section_table_row(const SectionTable *table, double depth)
{
    const SectionRow *rows = table->rows;
    return &rows[last_up_to(&rows->h, sizeof *rows, (size_t)table->count, depth)];
}

SectionValues section_table_values(const SectionTable *table, double depth)
{
    const SectionRow *row = section_table_row(table, depth);
    const double d = fmax(depth - row->h, 0);
    return (SectionValues){
        .area = row->area + d * (row->width + row->flare * d),
        .width = row->width + 2 * row->flare * d,
        .moment = row->moment + d * (row->area + d * (row->width / 2 + row->flare * d / 3)),
        .perimeter = row->perimeter + row->perimeter_rate * d,
        .beta = row->beta + row->beta_rate * d,
    };
}

/* The integral of the area over the share [from, to] of the way from `a` to the next section. */
static double integrate_area(const SectionTable *a, double from, double to, double level)
{
    enum { STRIPS = 64 };
    const SectionTable *b = a + 1;
    const double fall = a->z - b->z;
    if (fall != 0) { /* the strips are spent on the part that is wet */
        const double shore = fmin(fmax((a->z - level) / fall, from), to);
        from = fall > 0 ? shore : from;
        to = fall > 0 ? to : shore;
    }
    const double strip = (to - from) / STRIPS;
    const double gauss = 0.5 / sqrt(3);
    double sum = 0;
    for (int i = 0; i < STRIPS; i++) {
        for (int side = -1; side <= 1; side += 2) {
            const double s = from + (i + 0.5 + side * gauss) * strip;
            const double depth = level - a->z + s * fall;
            sum += (1 - s) * section_table_values(a, depth).area +
                   s * section_table_values(b, depth).area;
        }
    }
    return sum * strip / 2;
}

double sections_volume(const Sections *sections, double from, double to, double level)
{
    double volume = 0;
    for (size_t i = 0; i + 1 < sections->count; i++) {
        const SectionTable *a = &sections->table[i];
        const double length = a[1].x - a->x;
        const double first = fmax(from, a->x);
        const double last = fmin(to, a[1].x);
        if (last > first) {
            volume +=
                length * integrate_area(a, (first - a->x) / length, (last - a->x) / length, level);
        }
    }
    return volume;
}

void sections_free(Sections *sections)
{
    for (size_t i = 0; i < sections->count; i++) {
        free((void *)sections->table[i].rows);
    }
    free(sections->table);
    *sections = (Sections){0};
}
