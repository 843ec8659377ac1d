/* Surveys as spreadsheets keep them: every way of writing one river gives that river. */
#include <stdio.h>

#include "case_testing.h"

#define SURVEY "sections = t.csv\nh_left = 1\nh_right = 1\nnx = 30\n"
#define MANNING SURVEY "friction = manning\n"

enum { SECTIONS = 3, POINTS = 5 };

static const double CHAINAGES[SECTIONS] = {0, 750, 1250};
static const double OFFSETS[POINTS] = {0, 5, 15, 20, 30};
static const double LEVELS[POINTS] = {16, 12, 11, 12.5, 17};

typedef struct {
    char text[8192];
} Sample;

/* Writes the river, a row a point. In `row` these letters after a '$' stand for a value:
 *   c  the chainage    p  the same, as 1+250    k  in km    1  the chainage in a first row only
 *   o  the offset      z  the level             d  a depth  s  the number of the section
 *   e  the easting     n  the northing          b  L and R  i  the number of the point
 *   f  the northing of a river that flows due east
 * `title` is written in the same way above each section. */
static void add_cells(Text *text, const char *row, size_t s, size_t i)
{
    const double x = CHAINAGES[s];
    const double y = OFFSETS[i];
    const double z = LEVELS[i] - (double)s;
    const double values[] = {x,
                             x / 1000,
                             y,
                             z,
                             17 - LEVELS[i],
                             (double)s + 1,
                             (double)i + 1,
                             40000 + 0.8 * x + 0.6 * y,
                             70000 + 0.6 * x - 0.8 * y,
                             70000 - y};
    static const char NUMBERS[] = "ckozdsienf";
    for (; *row; row++) {
        if (*row != '$') {
            text_add_bytes(text, row, 1);
        } else if (*++row == 'p') {
            text_add(text, "%d+%03d", (int)x / 1000, (int)x % 1000);
        } else if (*row == 'b') {
            text_add(text, "%s", i == 1 ? "L" : i == 3 ? "R" : "");
        } else if (*row != '1') {
            text_add(text, "%.10g", values[strchr(NUMBERS, *row) - NUMBERS]);
        } else if (i == 0) {
            text_add(text, "%g", x);
        }
    }
}

static Sample river(const char *header, const char *title, const char *row)
{
    Text text = {0};
    text_add(&text, "%s", header);
    for (size_t s = 0; s < SECTIONS; s++) {
        add_cells(&text, title, s, 0);
        for (size_t i = 0; i < POINTS; i++) {
            add_cells(&text, row, s, i);
            text_add(&text, "\n");
        }
    }
    Sample sample;
    snprintf(sample.text, sizeof sample.text, "%s", text_string(&text));
    text_free(&text);
    return sample;
}

#define RIVER(header, row) river(header "\n", "", row).text

static void assert_river(const Case *c, const char *form)
{
    bool same = c->survey.count == SECTIONS;
    for (size_t s = 0; same && s < SECTIONS; s++) {
        const CrossSection *shape = &c->survey.sections[s].shape;
        same = fabs(shape->x - CHAINAGES[s]) < 1e-6 && shape->count == POINTS;
        for (size_t i = 0; same && i < POINTS; i++) {
            same = fabs(shape->points[i].y - OFFSETS[i]) < 1e-6 &&
                   shape->points[i].z == LEVELS[i] - (double)s;
        }
    }
    if (!same) {
        fail_msg("another river from:\n%s\n%s", form, c->notes);
    }
}

TEST(each_way_of_writing_a_river_gives_that_river_without_a_warning)
{
    static const char *const FORMS[][3] = {
        {"x,y,z\n", "", "$c,$o,$z"},
        {"Chainage,Station,Elevation\n", "", "$c,$o,$z"},
        {"Station,Offset,Elevation\n", "", "$c,$o,$z"},
        {"Station,Distance,Bed level (mAOD)\n", "", "$c,$o,$z"},
        {"Distance;Station;RL\n", "", "$o;$c;$z"},
        {"River Station\tStation\tElev\n", "", "$c\t$o\t$z"},
        {"Section,Chainage,Level\n", "", "$p,$o,$z"},
        {"Chainage,Offset,Height\n", "", "$c,$o,$z"},
        {"River,x,y,z\n", "", "Brook,$c,$o,$z"},
        {"A reach of 2 km\nx,y,z\n", "", "$c,$o,$z"},
        {"Chainages in km\nx (km),y,z\n", "", "$k,$o,$z"},
        {"Chainage,X,Y\n", "", "$c,$o,$z"},
        {"Fluss-km;Abstand;H\u00f6he\n", "", "$k;$o;$z"},
        {"PK (km);Distance (m);Cote (m NGF)\n", "", "$p;$o;$z"},
        {"chainage,offset,level\nkm,m,m\n", "", "$k,$o,$z"},
        {"chainage,offset,level\n", "", "CH $p,$o m,$z"},
        {"A brook\nSurveyed in 2020\n\nchainage,offset,level\n", "\n", "$1,$o,$z"},
        {"chainage offset level\n", "", "$p $o $z"},
        {"chainage,offset,level\n", "$c,,\n", ",$o,$z"},
        {"", "Section $s\nchainage,offset,level\n", "$c,$o,$z"},
        {"", "Chainage $p\noffset,level\n", "$o,$z"},
        {"", "Section $s, chainage: $c m\nx,z\n", "$o,$z"},
        {"station,elevation\n", "Chainage,$c\n", "$o,$z"},
        {"offset,level\n", "$p,\n", "$o,$z"},
        {"chainage  offset  level\n", "", "$1          $o  $z"},
        {"offset level\n", "# ch $c\n", "$o $z"},
        {"Section,Point,Chainage,Offset,Level,Notes\n", "", "XS$s,$i,$c,$o,$z,\"a, b\nc\""},
        {"chainage,offset,level,code\n", "", "$c,$o,$z,GR"},
        {"chainage,offset,x,y,z\n", "", "$c,$o,$e,$n,$z"},
        {"chainage,station,E,N,Z\n", "", "$1,$o,$e,$n,$z"},
        {"chainage,x,y,z\n", "", "$c,$e,$n,$z"},
        {"chainage,x,y,z\n", "", "$c,$c,$f,$z"},
        {"Point,Chainage,Northing,Easting,Elevation\n", "", "$i,$p,$n,$e,$z"},
    };
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        const Sample sample = river(FORMS[i][0], FORMS[i][1], FORMS[i][2]);
        Case *c = ACCEPTED(SURVEY, .table = sample.text);
        assert_river(c, sample.text);
        assert_string_equal(c->warnings, "");
        case_free(c);
    }
}

TEST(what_is_inferred_from_the_numbers_alone_is_warned_of)
{
    static const char *const FORMS[][3] = {
        {"", "$c $o $z", "by the shape"},
        {"sijainti,korkeus,leveys\n", "$c,$z,$o", "'korkeus' is the level"},
        {"name,easting,northing,level\n", "XS$s,$e,$n,$z", "there is no chainage"},
        {"section,x,y,z\n", "$s,$e,$n,$z", "there is no chainage"},
        {"x,y,z,rougness\n", "$c,$o,$z,0.03", "not used: 'rougness'"},
        {"x,y,z,chainage\n", "$c,$o,$z,9$c", "not used: 'chainage'"},
        {"Chainage,Offset,Height,Elev.\n", "$c,$o,$d,$z", "not used: 'Height'"},
        {"chainage,offset,altitude,level\n", "$c,$o,9$z,$z", "not used: 'altitude'"},
        {"km,distance,offset,z\n", "$s,$c,$o,$z", "not used: 'km'"},
        {"station,position,offset,z\n", "$s,$c,$o,$z", "not used: 'station'"},
        {"River,x,y,z\n", "Brook $s,$c,$o,$z", "joined into one river"},
        {"x,y,z,unit\n", "$c,$o,$z,ft", "write each unit in its column's heading"},
        {"Levels in cm\nx,y,z\n", "$c,$o,$z", ":1: this line mentions cm"},
        {"Levels in feet\nx,y,z\n", "$c,$o,$z", ":1: this line mentions feet"},
        {"chainage,offset,level,x,y\n", "$c,$o,$z,$i,7", "on the map"},
    };
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        const Sample sample = river(FORMS[i][0], "", FORMS[i][1]);
        Case *c = ACCEPTED(SURVEY, .table = sample.text);
        assert_river(c, sample.text);
        assert_contains(c->warnings, FORMS[i][2]);
        assert_int_equal(count_lines(c->warnings), 1);
        case_free(c);
    }
}

TEST(the_log_says_which_column_became_what_and_which_is_a_note)
{
    Case *c = ACCEPTED(SURVEY, .table = RIVER("Chainage,Station,Elevation,Notes", "$c,$o,$z,$b"));
    assert_contains(c->notes, "'Chainage' is the chainage, 'Station' is the offset, 'Elevation' "
                              "is the level; not used: 'Notes'");
    assert_string_equal(c->warnings, "");
    assert_int_equal(c->survey.sections[0].shape.bank[LEFT], 0);
    case_free(c);
}

TEST(banks_may_be_marked_by_their_side)
{
    const Sample samples[] = {
        river("x,y,z,Bank\n", "", "$c,$o,$z,$b"), river("x,y,z,code\n", "", "$c,$o,$z,$bB"),
        river("x,y,z,code\n", "", "$c,$o,$z,$bTOB"), river("x,marker,y,z\n", "", "$c,$b,$o,$z"),
        river("x,y,z,Bank station\n", "", "$c,$o,$z,$b")};
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        Case *c = ACCEPTED(SURVEY, .table = samples[i].text);
        const CrossSection *shape = &c->survey.sections[2].shape;
        assert_true(shape->bank[LEFT] == 1 && shape->bank[RIGHT] == 3);
        case_free(c);
    }
}

TEST(other_words_are_no_banks_and_banks_that_are_missed_are_warned_of)
{
#define CODED(heading, left, right)                                                                \
    "x,y,z," heading "\n0,0,5,G\n0,2,3,L\n0,5,1,R\n0,9,5\n90,0,4\n90,2,2," left "\n90,5,0," right  \
    "\n90,9,4\n"
    assert_same(IDENTITY(SURVEY, .table = CODED("substrate", "L", "R")),
                IDENTITY(SURVEY, .table = CODED("note", "", "")));
    WARNED_ONCE("", SURVEY, .table = CODED("code", "L", "R"));
    WARNED_ONCE("not every section has one left", SURVEY, .table = CODED("code", "L", ""));
    WARNED_ONCE("x = 90 m has no code for its banks", SURVEY, .table = CODED("code", "A", "B"));
}

TEST(offsets_that_have_a_side_in_place_of_a_sign_are_warned_of)
{
    WARNED("must be negative", SURVEY,
           .table = "x,y,z,side\n0,9,5,L\n0,4,2,L\n0,0,1\n0,7,5,R\n90,9,4,L\n90,0,0\n90,7,4,R\n");
}

TEST(map_coordinates_are_kept_and_change_no_result)
{
    const Sample sample = river("chainage,offset,level,E,N,n\n", "", "$c,$o,$z,$e,$n,0.03");
    Case *c = ACCEPTED(MANNING, .table = sample.text);
    const SurveyedSection *section = &c->survey.sections[1];
    assert_int_equal(section->map_count, POINTS);
    assert_true(section->map[1].offset == 5 && section->map[1].easting == 40603 &&
                section->map[1].northing == 70446);
    case_free(c);
    assert_same(IDENTITY(MANNING, .table = sample.text),
                IDENTITY(MANNING, .table = RIVER("x,y,z,roughness", "$c,$o,$z,0.03")));
}

TEST(a_chainage_in_hundreds_needs_its_unit_and_may_pick_the_stations)
{
    const char *table = "sta,offset,elev\n10+00,0,5\n,9,1\n12+50.5,0,5\n,9,1\n20+00,0,4\n,9,0\n";
    REFUSED("set sections_unit", SURVEY, .table = table);
    Case *c = ACCEPTED(SURVEY "sections_unit = ft\nstations = 10+00 12+50.5", .table = table);
    assert_near(c->x_start, 304.8, 1e-12);
    assert_near(c->length, 250.5 * 0.3048, 1e-12);
    case_free(c);
}

TEST(one_cause_gives_one_error_with_its_mend)
{
    static const char *const FORMS[][3] = {
        {"section,offset,level\n", "$s,$o,$z", "'section' names the sections"},
        {"station,offset,level\n", "$s,$o,$z", "may only number them"},
        {"PK,offset,level\n", "$k,$o,$z", "may be in kilometres"},
        {"x,y,z\n", "$e,$n,$z", "add a column 'chainage'"},
        {"chainage,offset,level\n", "$c,,", "no cross-sections"},
        {"chainage,offset,depth\n", "$c,$o,$d", "Subtract any depths"},
        {"chainage,offset,h\n", "$c,$o,$d", "Subtract any depths"},
        {"chainage,offset,water level\n", "$c,$o,$z", "head that column 'level'"},
        {"chainage,point,level\n", "$c,$i,$z", "head that column 'offset'"},
        {"chainage,lon,lat,level\n", "$c,1.00$i,50.$s,$z", "project the longitudes"},
        {"chainage,x,y,level\n", "$c,1.000$i,50.$s,$z", "seem to be degrees"},
        {"chainage,offset,level,offset,level\n", "$c,$o,$z,$o,$z", "one below the other"},
        {"chainage,offset,level\n", "$c,$o,$z?", "(and 14 more like it, up to line 16)"},
        {"chainage,offset,level\n", "$c,$o,$z,5", "this row has 4"},
        {"chainage,offset,level\n", "$c,$o,-9999", "missing value"},
        {"chainage,offset,level\n", "$c,7,$z", "has no width"},
        {"chainage,offset,level\n", "$c,$oR,$z", "those to the left as negative"},
        {"x,y,z,roughness (ft)\n", "$c,$o,$z,0.1", "not a height"},
        {"x,y,z,roughness\nm,m,m,mm\n", "$c,$o,$z,0.1", "not a height"},
        {"chainage,easting (sft),northing,z\n", "$c,$e,$n,$z", "'sft', which is not known"},
        {"chainage,offset,height below datum\n", "$c,$o,$d", "Subtract any depths"},
        {"chainage,offset,level\n", "B_$c,$o,$z", "the chainage is 'B_0'"},
        {"bearing,offset,level\n", "$c,$o,$z", "add a column 'chainage'"},
        {"chainage,offset,level (cfs)\n", "$c,$o,$z", "no length"},
        {"chainage,offset,level,bank\n", "$c,$o,$z,top", "write L and R"},
        {"chainage;offset;level\n", "$c;$o;1,25$i", "ambiguous"},
    };
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        REFUSED(FORMS[i][2], SURVEY, .table = river(FORMS[i][0], "", FORMS[i][1]).text);
    }
    REFUSED("may be in kilometres", SURVEY, .table = "PK,y,z\n2,0,5\n2,3,1\n9,0,4\n9,3,0\n");
    REFUSED("in one column 'roughness'", MANNING, .table = RIVER("x,y,z,n left", "$c,$o,$z,0.03"));
    REFUSED(":4: the chainage is missing", SURVEY,
            .table = "x,y,z\n0,0,5\n0,9,1\n,12,5\n90,14,1\n90,19,4\n90,29,4\n");
    assert_same(IDENTITY(SURVEY, .table = "x;y;z\n0;0;5\n;9;1\n1.250,5;0;5\n;9;1\n"),
                IDENTITY(SURVEY, .table = "x,y,z\n0,0,5\n,9,1\n1250.5,0,5\n,9,1\n"));
    REFUSED("digits after its plus sign", SURVEY,
            .table = "x,y,z\n0+000,0,5\n0+000,9,1\n1+50,0,5\n1+50,9,1\n");
    REFUSED(":4: the chainage is 'Total'", SURVEY,
            .table = "x,y,z\n0,0,5\n0,9,1\nTotal,,6\n90,0,5\n90,9,1\n");
    case_free(ACCEPTED(SURVEY, .table = "x y z\n0 0 5\n0 9 1\n90 0 5\n90 9 1\nEnd of survey\n"));
    REFUSED(":4: the level is 'ft'", SURVEY,
            .table = "x,y,z\n0,0,5\n0,9,1\nft,ft,ft\n90,0,5\n90,9,1\n");
}

TEST(a_section_that_has_lost_its_chainage_is_not_joined_to_the_one_above)
{
    REFUSED("from offset 90 m to 10 m, as if a second section began", SURVEY,
            .table = "x,y,z\n0,0,9\n,50,6\n,90,9\n,10,5\n,20,1\n,40,5\n600,0,4\n,9,0\n");
    REFUSED("in a title that ends as", SURVEY,
            .table = "y,z\nCh 0\n0,9\n50,6\n90,9\nCh 300 (ford)\n0,5\n40,1\nCh 600\n0,4\n9,0\n");
    REFUSED("a title that ends as", SURVEY, .table = river("y,z\n", "At $c\n", "$o,$z").text);
    WARNED_ONCE("", SURVEY,
                .table = "x,y,z\n0,0,9\n,2,8\n,0,6\n,9,6\n,7,9\n,12,9\n600,0,4\n,9,0\n");
}

TEST(one_level_far_below_all_the_others_is_warned_of)
{
#define PLAIN(level) "x,y,z\n0,0,95\n0,5,91\n0,9,95\n90,0,94\n90,4," level "\n90,5,90\n90,9,94\n"
    WARNED_ONCE("one level of 0 m, which is 90 m below", SURVEY, .table = PLAIN("0"));
    WARNED_ONCE("", SURVEY, .table = PLAIN("81"));
}

TEST(words_among_the_rows_that_change_their_meaning_are_warned_of)
{
    WARNED_ONCE(":6: this line mentions feet", SURVEY,
                .table = "x,y,z\n0,0,5\n0,9,1\n90,0,5\n90,9,1\nAll in feet\n");
    WARNED_ONCE("mentions feet", SURVEY,
                .table = "x y z\n0 0 5\n0 9 1\n90 0 5\n90 9 1\nAll are in feet\n");
    WARNED_ONCE("'Datum 91' is not used", SURVEY,
                .table = river("x,y,z\n", "Datum 9$s\n", "$c,$o,$z").text);
}

TEST(the_files_of_other_programs_are_refused_by_name)
{
    REFUSED("Flood Modeller", SURVEY,
            .table = "Brook\n#REVISION#1\n         2     0.750\nEND GENERAL\nRIVER\nSECTION\nB1\n");
    REFUSED("Flood Modeller", SURVEY,
            .table =
                "RIVER top\nSECTION\nB1\n    50.000\n         2\n 0.0 5.0 0.03\n 9.0 1.0 0.03\n");
    REFUSED("MIKE 11", SURVEY,
            .table =
                "2020\nBrook\n  0.000\nCOORDINATES\n  0\nPROFILE  2\n 0 5 1 <#1>\n 9 1 1 <#4>\n");
    REFUSED("SWMM", SURVEY, .table = "[TRANSECTS]\nNC 0.05 0.05 0.03\nX1 T1 2 0 9\nGR 5 0 1 9\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_way_of_writing_a_river_gives_that_river_without_a_warning),
        cmocka_unit_test(what_is_inferred_from_the_numbers_alone_is_warned_of),
        cmocka_unit_test(the_log_says_which_column_became_what_and_which_is_a_note),
        cmocka_unit_test(banks_may_be_marked_by_their_side),
        cmocka_unit_test(other_words_are_no_banks_and_banks_that_are_missed_are_warned_of),
        cmocka_unit_test(offsets_that_have_a_side_in_place_of_a_sign_are_warned_of),
        cmocka_unit_test(map_coordinates_are_kept_and_change_no_result),
        cmocka_unit_test(a_chainage_in_hundreds_needs_its_unit_and_may_pick_the_stations),
        cmocka_unit_test(one_cause_gives_one_error_with_its_mend),
        cmocka_unit_test(a_section_that_has_lost_its_chainage_is_not_joined_to_the_one_above),
        cmocka_unit_test(one_level_far_below_all_the_others_is_warned_of),
        cmocka_unit_test(words_among_the_rows_that_change_their_meaning_are_warned_of),
        cmocka_unit_test(the_files_of_other_programs_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
