/* Any bytes are either refused with a reason, or give a finite table in order. */
#include <math.h>

#include "fuzzing.h"
#include "input/decode.h"
#include "input/table.h"

static void check_table(const Table *table)
{
    REQUIRE(table->rows > 0 && table->values[0] && (table->values[1] || table->values[2]));
    for (size_t row = 0; row < table->rows; row++) {
        REQUIRE(row == 0 || table->values[0][row] >= table->values[0][row - 1]);
        REQUIRE(!table->values[2] || table->values[2][row] >= 0);
        for (size_t column = 0; column < TABLE_COLUMNS; column++) {
            REQUIRE(!table->values[column] || isfinite(table->values[column][row]));
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const TableForm form = {"x, z or h", 2,
                            .columns = {{"x", "chainage time", UNIT_METRE, .range = RANGE_ANY},
                                        {"z", "elevation value", UNIT_METRE, .range = RANGE_ANY},
                                        {"h", "depth", UNIT_METRE, .range = RANGE_NOT_NEGATIVE},
                                        {"q", "", UNIT_DISCHARGE_PER_METRE, .range = RANGE_ANY}}};
    const Span bytes = {(const char *)data, (const char *)data + size};
    Faults faults = {0};
    Text text = {0};
    Table table;
    if (decode_text(bytes, decode_detect(bytes), "table", &text, &faults) &&
        table_read(span_of(text_string(&text)), "table", &form, &table, &faults)) {
        check_table(&table);
        table_free(&table);
    } else {
        REQUIRE(faults.errors.count > 0);
    }
    text_free(&text);
    faults_free(&faults);
    return 0;
}
