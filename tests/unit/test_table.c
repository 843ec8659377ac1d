/* Tables as spreadsheets, scripts and people save them. */
#include "case_testing.h"
#include "input/number.h"

static const char CHANNEL[] = "channel = t.csv";
static const char CLEAN[] = "x,z\n0,2.5\n40,1.125\n40,-1\n1000,0\n";

TEST(a_repeated_x_is_a_step)
{
    Case *c = ACCEPTED(CHANNEL, CLEAN);
    assert_int_equal(c->bed.count, 4);
    assert_near(polyline_value(&c->bed, 20), 1.8125, 0);
    assert_near(polyline_value(&c->bed, 40), -1, 0);
    case_free(c);
}

TEST(the_layout_does_not_change_the_numbers)
{
    static const char *const TABLES[] = {
        "\ufeffX;Z\r\n0;2,5\r\n40;1,125\r\n40;\u22121\r\n1000;0\r\n;\r\n",
        "x (m)\tz [m]\r0\t2.5\r\r40\t\t1.125\r40 -1\r1e3\t-0",
        "x\t\tz\n0\t2.5\n40\t1.125\n40\t-1\n1000\t0",
        "  x (m)   z (m)\n  0  2.5\n 40  1.125 # a weir\n 40\t-1\n# the pool\n1.0d3 0\n",
        "# x z\n0 2.5\n40 1.125\n40 -1\n1000 0\n",
        "Station elevation list\n2020, 5\n\nChainage,Bed (m AOD)\n0,2.5\n40,1.125\n40,-1\n1000,0",
        ",note,elevation_m,station\n0,\"a, b\",\"2,5\",0\n1,,\"1,125\",40\n2,c,-1,40\n3,,0,1000,,",
        "x,z,note\nm,m\n1000,0\n40,-1,foot\n40,1.125,crest\n0,2.5\n",
        "x,station,z\n0,A,2.5\n40,B,1.125\n40,B,-1\n1000,C,0\n",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        assert_same(IDENTITY(CHANNEL, TABLES[i]), IDENTITY(CHANNEL, CLEAN));
    }
}

TEST(a_total_discharge_into_a_wide_channel_is_mentioned)
{
    static const char TABLE[] = "Time (s),Flow (m\u00b3 s\u207b\u00b9)\n0,1";
    WARNED("taken per metre of width", "inflow = 1 2 t.csv", TABLE);
    Case *c = ACCEPTED("inflow = 1 2 t.csv\nwidth = 4\nstart = steady", TABLE);
    assert_string_equal(c->warnings, "");
    case_free(c);
}

TEST(a_mark_that_may_group_thousands_is_refused)
{
    REFUSED("in/t.csv:3: x: '1,000' is ambiguous", CHANNEL, "x;z\n0;1\n1,000;0");
    REFUSED("x: '1,000' is ambiguous", CHANNEL, "x,z\n0,1.5\n\"1,000\",0");
    REFUSED("x: '1.000' is ambiguous", CHANNEL, "x;z\n500;1,5\n1.000;0");
    REFUSED("in/t.csv:3: the header on line 1 has 2 cells, but this row has 3", CHANNEL,
            "x,z\n0,1\n1,000,0");
}

TEST(a_bad_cell_names_its_line_and_column)
{
    REFUSED("in/t.csv:3: z: the cell is empty", CHANNEL, "x,z\n0,1\n5,\n9,0");
    REFUSED("in/t.csv:3: z: the cell is empty", CHANNEL, "x\tz\tnote\n0\t1\n5\t\t7\n9\t0");
    REFUSED("in/t.csv:3: x: '#N/A' is not a number", CHANNEL, "x,z\n0,1\n#N/A,3\n9,0");
    REFUSED("in/t.csv:2: z: 'nan' is not finite", CHANNEL, "x,z\n0,nan\n9,0");
    REFUSED("but this row has 2", CHANNEL, "x z width\n0 1 5\n9 5");
    REFUSED("in/t.csv:4: x: out of order", CHANNEL, "x,z\n0,0\n5,0\n4,0\n9,0");
}

TEST(a_header_must_name_each_column_once)
{
    REFUSED("no header names the column 'z'", CHANNEL, "0,1,5\n9,0,5");
    REFUSED("in/t.csv:2: no header names the column 'z'", CHANNEL, "\nx,y\n0,1\n9,0");
    REFUSED("both 'chainage' and 'station'", CHANNEL, "chainage,station,z\n0,0,0\n1,1,0");
    REFUSED("the table has no rows", CHANNEL, "x,z\n\n");
    REFUSED("the file is empty", CHANNEL, "");
    WARNED("not used: 'widht'", CHANNEL, "x,z,widht\n0,0,1\n1,0,1");
}

TEST(numbers_are_rounded_as_the_c_library_rounds_them)
{
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        Text text = {0};
        text_add(&text, "%.*f", i % 18, (i % 2 ? -1 : 1) * log_uniform(&seed, 1e-6, 1e17));
        const Number number = number_scan(span_of(text_string(&text)));
        assert_int_equal(number.form, NUMBER_OK);
        assert_near(number.value, read_decimal(text_string(&text), NULL), 0);
        text_free(&text);
    }
}

TEST(a_million_rows_are_read)
{
    enum { ROWS = 1000000 };
    Text table = {0};
    text_add(&table, "x,z\n");
    for (int i = 0; i < ROWS; i++) {
        text_add(&table, "%d,%d.25\n", i, i % 7);
    }
    Case *c = ACCEPTED(CHANNEL, table.data);
    assert_int_equal(c->bed.count, ROWS);
    for (int i = 0; i < ROWS; i++) {
        assert_near(c->bed.value[i], i % 7 + 0.25, 0);
    }
    case_free(c);
    text_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_repeated_x_is_a_step),
        cmocka_unit_test(the_layout_does_not_change_the_numbers),
        cmocka_unit_test(a_total_discharge_into_a_wide_channel_is_mentioned),
        cmocka_unit_test(a_mark_that_may_group_thousands_is_refused),
        cmocka_unit_test(a_bad_cell_names_its_line_and_column),
        cmocka_unit_test(a_header_must_name_each_column_once),
        cmocka_unit_test(numbers_are_rounded_as_the_c_library_rounds_them),
        cmocka_unit_test(a_million_rows_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
