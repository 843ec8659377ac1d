#include "study/sample_survey.h"

#include <math.h>

enum { SECTIONS = 101 };

/* From left to right, in m. The roughness holds up to the next point. */
static const struct {
    double y, height, roughness;
    bool is_bank;
} POINTS[] = {
    {0, 12, 0.06, false},    {25, 4.6, 0.06, false},  {60, 3.7, 0.06, false},
    {95, 3.2, 0.03, true},   {99, 1.3, 0.03, false},  {104, 0.3, 0.03, false},
    {112, 0, 0.03, false},   {121, 0.2, 0.03, false}, {126, 1.1, 0.03, false},
    {130, 2.9, 0.06, true},  {180, 3.4, 0.06, false}, {240, 4.1, 0.06, false},
    {270, 6.5, 0.06, false}, {290, 12, 0.06, false},
};

void sample_survey(double length, double slope, Text *table)
{
    text_add(table, "x,y,z,roughness,bank\n");
    for (int section = 0; section < SECTIONS; section++) {
        const double x = length * section / (SECTIONS - 1);
        const double wider = 1 + 0.2 * sin(0.3 * section);
        const double higher = 1 + 0.1 * sin(0.7 * section);
        for (size_t k = 0; k < COUNT_OF(POINTS); k++) {
            text_add(table, "%s,", number_word(x).text);
            text_add(table, "%s,", number_word(wider * POINTS[k].y).text);
            text_add(table, "%s,",
                     number_word(slope * (length - x) + higher * POINTS[k].height).text);
            text_add(table, "%s,%d\n", number_word(POINTS[k].roughness).text, POINTS[k].is_bank);
        }
    }
}
