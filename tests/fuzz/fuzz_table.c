/* Any bytes are either refused with a reason, or give a finite table in order. */
#include <math.h>

#include "fuzzing.h"
#include "input/decode.h"
#include "input/region.h"
#include "input/table/table.h"

static void check_table(const TableForm *form, const Table *table)
{
    REQUIRE(table->rows > 0 && table->values[0]);
    REQUIRE(form->alternatives == 0 || table->values[1] || table->values[2]);
    for (size_t row = 0; row < table->rows; row++) {
        REQUIRE(row == 0 || form->any_order || table->values[0][row] >= table->values[0][row - 1]);
        REQUIRE(!table->values[2] || table->values[2][row] >= 0);
        REQUIRE(!table->labels || utf8_printable(span_of(table->labels[row])));
        for (size_t column = 0; column < TABLE_COLUMNS; column++) {
            REQUIRE(!table->values[column] || isfinite(table->values[column][row]));
        }
    }
}

static void read_as(const TableForm *form, Span text)
{
    Faults faults = {0};
    Table table;
    if (table_read(text, "table", form, &table, &faults)) {
        check_table(form, &table);
        table_free(&table);
    } else {
        REQUIRE(faults.errors.count > 0);
    }
    faults_free(&faults);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Column x = {"x", "chainage time", UNIT_METRE, RANGE_ANY, .topic = TOPIC_POSITION};
    static const char *const PICKS[] = {"[2]", "", "[2=flow]", "[3][2=flow]", "", "", "", ""};
    static const char *const UNITS[] = {"", "h cfs", "", "", "Europe/Paris", "+01:00", "", ""};
    const TableOptions options = {span_of(PICKS[size % COUNT_OF(PICKS)]),
                                  span_of(UNITS[size % COUNT_OF(UNITS)]),
                                  ORDER_UNKNOWN,
                                  size % 3 == 0 ? 0 : SECONDS_PER_DAY,
                                  {0, INFINITY},
                                  size % 5 == 0,
                                  local_files()};
    const TableForm forms[] = {
        {"x, z or h", 2,
         .columns = {x,
                     {"z", "elevation value", UNIT_METRE, RANGE_ANY, .topic = TOPIC_BED},
                     {"h", "depth", UNIT_METRE, RANGE_NOT_NEGATIVE, .topic = TOPIC_DEPTH},
                     {"q", "", UNIT_DISCHARGE_PER_METRE, .range = RANGE_ANY}}},
        {"time, value",
         1,
         {{"time", "t", UNIT_SECOND, RANGE_ANY, .topic = TOPIC_TIME},
          {"value", "q", UNIT_DISCHARGE, RANGE_ANY, .topic = TOPIC_DISCHARGE}},
         .may_be_bare = true,
         .options = &options},
        {"level, discharge",
         1,
         {{"level", "", UNIT_METRE, RANGE_ANY, .topic = TOPIC_LEVEL},
          {"discharge", "q", UNIT_DISCHARGE, RANGE_NOT_NEGATIVE, .topic = TOPIC_DISCHARGE}},
         .may_be_bare = true,
         .options = &options},
        {"name, x",
         0,
         {x, {"name", "", UNIT_TEXT, .range = RANGE_ANY}},
         .any_order = true,
         .may_be_bare = true},
    };
    const Span bytes = {(const char *)data, (const char *)data + size};
    Region region;
    if (region_scan(bytes, &region)) {
        double zones[2];
        region_zones(&region, 1e7 * (double)size, zones);
        REQUIRE(!(fabs(zones[0]) >= SECONDS_PER_DAY));
    }
    Faults faults = {0};
    Text text = {0};
    const bool decoded = decode_text(bytes, decode_detect(bytes), "table", &text, &faults);
    REQUIRE(decoded || faults.errors.count > 0);
    for (size_t i = 0; decoded && i < COUNT_OF(forms); i++) {
        read_as(&forms[i], span_of(text_string(&text)));
    }
    text_free(&text);
    faults_free(&faults);
    return 0;
}
