/* A case written out again: its description, attributes, identity, help and file name. */
#include "case/keys.h"
#include "case/name.h"
#include "case_testing.h"
#include "input/limits.h"

static const char RIVER[] =
    "scenario_name = 'Pier \"#3\"'\nL = 0.30000000000000004\nbed_slope = 1e-3\n"
    "width = 2\neta_left = 4\ninflow = 0 0.1 t.csv\ninflow = 0.2 0.2 -1\n"
    "gauges = 0 0.25\nbc_right = depth\nbc_right_depth = 1\n";
static const char HYDROGRAPH[] = "time,value\n0,0\n10,5\n";

TEST(a_description_reads_back_as_the_same_case)
{
    Case *c = ACCEPTED(RIVER, HYDROGRAPH);
    Text text = {0};
    case_describe(c, &text);
    case_free(c);
    /* The table's path is written as it was opened, from the working folder. */
    char *folder = strstr(text.data, "in/t.csv");
    assert_non_null(folder);
    memset(folder, ' ', strlen("in/"));
    assert_same(IDENTITY(text.data, HYDROGRAPH), IDENTITY(RIVER, HYDROGRAPH));
    text_free(&text);
}

static void list_attribute(void *context, const char *key, double number, const char *text)
{
    text_add(context, text ? "[%s '%s']" : "[%s %s]", key, text ? text : number_word(number).text);
}

TEST(each_key_is_visited_once_as_a_number_or_a_text)
{
    Case *c = ACCEPTED(RIVER, HYDROGRAPH);
    Text list = {0};
    case_visit(c, list_attribute, &list);
    assert_contains(list.data, "[scenario_name 'Pier \"#3\"']");
    assert_contains(list.data, "[nx 400]");
    assert_contains(list.data, "[scheme 'hancock']");
    assert_contains(list.data, "[inflow '0 0.1 in/t.csv; 0.2 0.2 -1'][bc_left ");
    assert_contains(list.data, "[bc_right_depth 1]");
    assert_contains(list.data, "[output_every 'auto']");
    assert_null(strstr(list.data, "[h_left"));
    text_free(&list);
    case_free(c);
}

/* Stored checkpoints hold such text: a change here makes them all unusable. */
TEST(the_identity_keeps_its_stored_form)
{
    assert_string_equal(
        IDENTITY("L = 200\nchannel = t.csv\nh_right = 0.50", "x,z\n0,1\n200,0").text,
        "L = 200\nscheme = hancock\nchannel = table 07adef04ab7577a0\n");
    assert_string_equal(IDENTITY("rain = t.csv", HYDROGRAPH).text,
                        "scheme = hancock\nrain = table ee25f7401c9a607d\n");
}

TEST(the_identity_leaves_out_what_may_change_between_attempts)
{
    assert_same(IDENTITY("output_dir = b\nnthreads = 3\nmax_walltime = 9\ncheckpoint_interval = 1\n"
                         "save_csv = no\nsave_animation = no\nsave_diagnostics = no\nn_snaps = 2\n"
                         "anim_fps = 2\nx_dam = 50\ng = 9.810"),
                IDENTITY(""));
}

static void assert_mismatch(Identity stored, Identity current, const char *expected)
{
    Text differences = {0};
    assert_false(case_identities_match(stored.text, current.text, &differences));
    assert_contains(text_string(&differences), expected);
    text_free(&differences);
}

TEST(the_identity_covers_all_that_decides_the_stored_results)
{
    static const char *const CHANGES[][2] = {
        {"format", "pnetcdf"},    {"deflate", "1"},      {"output_every", "0"},
        {"output_interval", "1"}, {"anim_frames", "9"},  {"gauges", "2"},
        {"gauge_interval", "1"},  {"save_netcdf", "no"}, {"scenario_name", "b"},
        {"case_type", "b"},       {"t_final", "7"},      {"x_dam", "1"},
        {"scheme", "hancock"}};
    for (size_t i = 0; i < COUNT_OF(CHANGES); i++) {
        assert_mismatch(IDENTITY("gauges = 1"),
                        IDENTITY("gauges = 1", .set = {{CHANGES[i][0], CHANGES[i][1]}}),
                        CHANGES[i][0]);
    }
    assert_mismatch(IDENTITY(RIVER, HYDROGRAPH), IDENTITY(RIVER, "time,value\n0,0\n10,6"),
                    "inflow");
    assert_mismatch(IDENTITY("initial = t.csv", "x,h\n0,1\n100,1"),
                    IDENTITY("initial = t.csv", "x,eta\n0,1\n100,1"), "initial");
}

TEST(a_mismatch_names_the_key_and_both_values)
{
    assert_mismatch(IDENTITY(""), IDENTITY("L = 200"), "L: 100 in the stored run, but 200 now\n");
    assert_mismatch(IDENTITY("L = 200"), IDENTITY(""), "L: 200 in the stored run, but 100 now\n");
    assert_mismatch((Identity){"tide = 3\n"}, IDENTITY(""),
                    "tide: 3 in the stored run, but unknown");
}

TEST(the_help_and_the_manual_list_every_key)
{
    Text help = {0};
    case_keys_help(&help);
    Text manual = {0};
    assert_int_equal(local_files().read(NULL, SOURCE_DIR "/docs/keys.md", MAX_CASE_FILE_BYTES,
                                        &manual.data, &manual.length),
                     0);
    for (KeyId key = 0; key < KEY_COUNT; key++) {
        Text entry = {0};
        text_add(&entry, "  %s = %s ", KEYS[key].name, KEYS[key].fallback);
        assert_contains(help.data, entry.data);
        text_free(&entry);
        text_add(&entry, "`%s`", KEYS[key].name);
        assert_true(span_has((Span){manual.data, manual.data + manual.length}, entry.data));
        text_free(&entry);
    }
    text_free(&help);
    free(manual.data);
}

TEST(a_name_is_one_visible_path_component)
{
    static const char *const NAMES[][2] = {
        {"Case 1 - Stoker", "case_1_stoker"},
        {"../../etc/x", "etc_x"},
        {"-rf *", "rf"},
        {".hidden v1.2", "hidden_v1.2"},
        {"..", "case"},
        {"\u00c9tang \u0414\u043e\u043d \u6cb3", "\u00e9tang_\u0434\u043e\u043d_\u6cb3"},
        {"Comparison", "comparison_case"},
        {"a.partial", "a.partial_case"},
    };
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        Text name = {0};
        name_for_files(NAMES[i][0], &name);
        assert_string_equal(name.data, NAMES[i][1]);
        text_free(&name);
    }
}

TEST(long_titles_give_names_that_fit_and_differ)
{
    Text title = {0};
    Text names[2] = {{0}};
    for (int i = 0; i < 200; i++) {
        text_add(&title, "\u6cb3");
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        text_add(&title, "x");
        name_for_files(title.data, &names[i]);
        assert_true(names[i].length <= MAX_NAME_BYTES);
        assert_contains(names[i].data, "\u6cb3_");
    }
    assert_string_not_equal(names[0].data, names[1].data);
    text_free(&title);
    text_free(&names[0]);
    text_free(&names[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_description_reads_back_as_the_same_case),
        cmocka_unit_test(each_key_is_visited_once_as_a_number_or_a_text),
        cmocka_unit_test(the_identity_keeps_its_stored_form),
        cmocka_unit_test(the_identity_leaves_out_what_may_change_between_attempts),
        cmocka_unit_test(the_identity_covers_all_that_decides_the_stored_results),
        cmocka_unit_test(a_mismatch_names_the_key_and_both_values),
        cmocka_unit_test(the_help_and_the_manual_list_every_key),
        cmocka_unit_test(a_name_is_one_visible_path_component),
        cmocka_unit_test(long_titles_give_names_that_fit_and_differ),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
