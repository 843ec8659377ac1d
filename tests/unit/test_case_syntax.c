/* Case files as people save them, and what is said about those that cannot be read. */
#include "case_testing.h"
#include "input/limits.h"

static const char CLEAN[] = "scenario_name = R\u00edo\nnx = 100000\ncfl = 0.5\nh_right = 0.001\n"
                            "u_left = -3\nsave_netcdf = false\nbc_left = wall\n";

TEST(a_file_of_comments_gives_the_defaults_of_the_python_program)
{
    Case *c = ACCEPTED("# nothing\n");
    assert_string_equal(c->scenario_name, "Saint-Venant");
    assert_string_equal(c->case_type, "stoker");
    assert_string_equal(c->output_dir, "outputs");
    assert_true(c->g == 9.81 && c->length == 100 && c->nx == 400 && c->cfl == 0.9 &&
                c->t_final == 6);
    assert_true(c->initial_states[LEFT].h == 2 && c->initial_states[RIGHT].h == 0.5 &&
                c->initial_states[LEFT].u == 0 && c->x_dam == 50);
    assert_true(c->n_snaps == 5 && c->anim_frames == 80 && c->anim_fps == 15 && c->nthreads == 0);
    assert_true(c->save_netcdf && c->save_csv && c->save_diagnostics && c->save_animation);
    assert_true(c->output_every == OUTPUT_EVERY_AUTO && c->format == FORMAT_NETCDF4);
    assert_contains(c->warnings, "no settings");
    case_free(c);
}

static Case *load(const char *path)
{
    Draft *draft = draft_new(local_files());
    draft_load(draft, path);
    Status status = {0};
    Case *c = draft_resolve(draft, &status);
    draft_free(draft);
    assert_string_equal(status.message, "");
    return c;
}

TEST(the_built_in_cases_have_the_parameters_of_the_paper)
{
    static const struct {
        const char *path, *name, *type;
        double h_left, h_right, u_left, t_final;
        int64_t nx;
    } PAPER[] = {
        {"case1", "case_1_stoker_wet_dam_break", "stoker", 10, 2, 0, 80, 500},
        {"case2", "case_2_ritter_dry_dam_break", "ritter", 10, 1e-3, 0, 40, 500},
        {"case3", "case_3_double_rarefaction", "double_rarefaction", 5, 5, -3, 80, 1000},
        {"case4", "case_4_double_shock", "double_shock", 3, 3, 3, 80, 500},
        {SOURCE_DIR "/configs/case4_double_shock.cfg", "case_4_double_shock", "double_shock", 3, 3,
         3, 80, 500},
    };
    for (size_t i = 0; i < COUNT_OF(PAPER); i++) {
        Case *c = load(PAPER[i].path);
        assert_string_equal(c->name, PAPER[i].name);
        assert_string_equal(c->case_type, PAPER[i].type);
        assert_true(c->initial_states[LEFT].h == PAPER[i].h_left &&
                    c->initial_states[RIGHT].h == PAPER[i].h_right);
        assert_true(c->initial_states[LEFT].u == PAPER[i].u_left &&
                    c->initial_states[RIGHT].u == -PAPER[i].u_left);
        assert_true(c->nx == PAPER[i].nx && c->t_final == PAPER[i].t_final);
        assert_true(c->length == 2000 && c->cfl == 0.9 && c->scheme == SCHEME_MUSCL_HLLC);
        assert_string_equal(c->output_dir, "outputs");
        assert_string_equal(c->warnings, "");
        case_free(c);
    }
}

TEST(spellings_and_line_ends_do_not_change_the_case)
{
    static const char *const FILES[] = {
        "\ufeffSCENARIO_NAME=\"R\u00edo\"\r\nNx\t=\t1e5\r\ncfl = 0,5\r\nh_right = 1.0d-3\r\n"
        "u_left = \u22123\r\nsave_netcdf = No\r\nbc_left = 'WALL'\r\n\x1a",
        "[run]\rscenario_name\u00a0=\u00a0\u201cR\u00edo\u201d # a name\rnx = 100000.0\rnx = 1e5\r"
        "cfl = .5#half\rh_right = +1E-3\ru_left = -3.\rsave_netcdf = off\rbc_left = wall",
        "scenario_name = R\xedo\nnx = 100000\ncfl = 0.5\nh_right = 0.001\nu_left = \x96"
        "3\nsave_netcdf = 0\nbc_left\xa0= wall\n",
    };
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        assert_same(IDENTITY(FILES[i]), IDENTITY(CLEAN));
    }
}

TEST(utf16_and_utf32_are_read_with_or_without_a_byte_order_mark)
{
    static const uint16_t UNITS[] = {0xfeff, 'c', 'a', 's', 'e',   '_',  't',
                                     'y',    'p', 'e', '=', 0x3b7, '\r', '\n'};
    for (size_t size = 2; size <= 4; size += 2) {
        for (size_t form = 0; form < 4; form++) {
            const bool big_endian = form % 2;
            char bytes[4 * COUNT_OF(UNITS)] = {0};
            size_t count = 0;
            for (size_t i = form / 2; i < COUNT_OF(UNITS); i++, count += size) {
                bytes[count + (big_endian ? size - 1 : 0)] = (char)(UNITS[i] & 0xff);
                bytes[count + (big_endian ? size - 2 : 1)] = (char)(UNITS[i] >> 8);
            }
            assert_same(IDENTITY(bytes, .file_bytes = count), IDENTITY("case_type = \u03b7"));
        }
    }
}

TEST(a_guessed_code_page_is_mentioned_only_where_it_matters)
{
    WARNED("in/a.cfg:1: scenario_name: the file is not UTF-8", "scenario_name = R\xedo");
    Case *c = ACCEPTED("nx = 5 # r\xedo");
    assert_string_equal(c->warnings, "");
    case_free(c);
}

TEST(what_is_not_text_is_refused)
{
    REFUSED("in/a.cfg:2: a control character", "nx = 5\ncfl\x01 = 1");
    REFUSED("workbook", "PK\3\4");
    REFUSED("--set: scenario_name: 'a?b' is not printable", "", .set = {{"scenario_name", "a\nb"}});
}

TEST(a_bad_value_names_file_line_key_and_mend)
{
    REFUSED("in/a.cfg:2: cfl: 1.5 is out of range; it must be greater than 0 and at most 1",
            "\r\ncfl = 1.5");
    REFUSED("cfl: 0 is out of range", "cfl = 0");
    REFUSED("h_left: -1 is out of range; it must be at least 0", "h_left = -1");
    REFUSED("nx: 0 is out of range", "nx = 0");
    REFUSED("nx: 10.5 is not a whole number", "nx = 10.5");
    REFUSED("L: '0x10' is not a number", "L = 0x10");
    REFUSED("g: 'NaN' is not finite", "g = NaN");
    REFUSED("g: '1e999' is not finite", "g = 1e999");
    REFUSED("save_csv: 'maybe' is neither true nor false", "save_csv = maybe");
    REFUSED("choose from auto, muscl-hllc, hancock", "scheme = roe");
    REFUSED("nx: the value is missing", "nx = # later");
    REFUSED("nx: there is no '='", "nx 5");
    REFUSED("--set: nx: 'many' is not a number", "nx = 5", .set = {{"nx", "many"}});
}

TEST(ambiguous_numbers_are_refused)
{
    REFUSED("L: '1,000' is ambiguous, as the mark may group thousands; write 1000 or 1.0000",
            "L = 1,000");
    REFUSED("nx: '1.000' is ambiguous", "nx = 1.000");
    REFUSED("L: '2.000' is ambiguous", "L = 2.000\ncfl = 0,9");
    REFUSED("has separators", "L = 1 000");
    REFUSED("has separators", "L = 1,000.5");
    REFUSED("gauges: '10,20' is ambiguous", "gauges = 10,20");
    REFUSED("gauges: '000' is ambiguous", "gauges = 1 000");
    REFUSED("gauges: '1\u202f500' has separators", "gauges = 1\u202f500");
    assert_same(IDENTITY("L = 2.125"), IDENTITY("L = 2,1250"));
    assert_same(IDENTITY("h_left = 0,125"), IDENTITY("h_left = 0.125"));
}

TEST(a_key_given_twice_must_agree_with_itself)
{
    REFUSED("in/a.cfg:3: nx: given twice, as '6' here and '5' on line 1", "nx = 5\n\nNX = 6");
}

TEST(an_unknown_key_suggests_the_nearest)
{
    REFUSED("in/a.cfg:1: unknown key 't_fianl'; did you mean 't_final'?", "t_fianl = 5");
    REFUSED("did you mean 'L'?", "length = 5");
    REFUSED("--set: unknown key 'hleft'; did you mean 'h_left'?", "", .set = {{"hleft", "1"}});
}

TEST(one_slip_gives_one_error)
{
    REFUSED("unknown key",
            "frictoin = manning\nroughness = 0.03\nbed_slope = 0.1\nbc_right = normal");
    REFUSED("L:", "L = 2kg\ngauges = 1500\nx_dam = 900");
    REFUSED("bc_left:", "bc_left = dischrage\nbc_left_discharge = 2");
    REFUSED("cannot read 'in/b.csv'",
            "channel = b.csv\nfriction = manning\nside_slope = 1\ngauges = 500");
    REFUSED("cannot read the case file", NULL, .set = {{"gauges", "1500"}});
}

TEST(all_errors_come_at_once_up_to_a_cap)
{
    Status status = {0};
    assert_null(
        resolve_input((Input){.file = "nz = 1\ncfl = 2\ngauges = 101\nbc_left = depth"}, &status));
    assert_int_equal(count_lines(status.message), 4);

    Text file = {0};
    for (int i = 0; i < 50; i++) {
        text_add(&file, "nonsense\n");
    }
    status = (Status){0};
    assert_null(resolve_input((Input){.file = file.data}, &status));
    assert_int_equal(count_lines(status.message), 21);
    assert_contains(status.message, "\nand 30 more");
    text_free(&file);
}

TEST(durations_are_seconds_or_a_slurm_time)
{
    static const struct {
        const char *text;
        double seconds;
    } TIMES[] = {{"90", 90},       {"1e-3", 1e-3},    {"90:30", 5430},       {"48:00:05", 172805},
                 {"1-12", 129600}, {"1-0:30", 88200}, {"2-01:02:03", 176523}};
    for (size_t i = 0; i < COUNT_OF(TIMES); i++) {
        Case *c = ACCEPTED("", .set = {{"max_walltime", TIMES[i].text}});
        assert_near(c->max_walltime, TIMES[i].seconds, 0);
        case_free(c);
    }
    REFUSED("not a length of time", "max_walltime = 1:75:00");
    REFUSED("not a length of time", "max_walltime = 1:2:3:4");
    REFUSED("not a length of time", "checkpoint_interval = ten minutes");
}

TEST(a_set_replaces_what_the_file_gave)
{
    assert_same(IDENTITY("nx = bad\neta_left = 3\ninflow = 1 2 3\ngauges = 5",
                         .set = {{"nx", "7"}, {"h_left", "4"}, {"gauges", "none"}}),
                IDENTITY("nx = 7\nh_left = 4\ninflow = 1 2 3"));
    assert_same(IDENTITY("inflow = 1 2 3", .set = {{"inflow", "4 5 6"}, {"inflow", "7 8 9"}}),
                IDENTITY("inflow = 4 5 6\ninflow = 7 8 9"));
}

TEST(paths_start_from_the_file_that_gives_them)
{
    Case *in_file = ACCEPTED("output_dir = out\\run");
    Case *absolute = ACCEPTED("output_dir = /out");
    Case *set =
        ACCEPTED("", "x,z\n0,0\n9,0", .set = {{"output_dir", "out"}, {"channel", "in/t.csv"}});
    assert_string_equal(in_file->output_dir, "in/out/run");
    assert_string_equal(absolute->output_dir, "/out");
    assert_string_equal(set->output_dir, "out");
    assert_near(set->length, 9, 0);
    case_free(in_file);
    case_free(absolute);
    case_free(set);
}

static void refuse_repeated(const char *message, const char *start, const char *item, int count)
{
    Text file = {0};
    text_add(&file, "%s", start);
    for (int i = 0; i < count; i++) {
        text_add(&file, "%s", item);
    }
    REFUSED(message, file.data);
    text_free(&file);
}

TEST(input_beyond_a_limit_is_refused)
{
    refuse_repeated("give from 1 to 10000", "gauges =", " 1", MAX_GAUGES + 1);
    refuse_repeated("more than 1000 inflows", "", "inflow = 1 2 3\n", MAX_REPEATS + 5);
    refuse_repeated("longer than 1000 bytes", "scenario_name = ", "a", MAX_LABEL_BYTES + 1);
    refuse_repeated("over the limit of 1 MiB", "#", "12345678", MAX_CASE_FILE_BYTES / 8);
    REFUSED("nx: 10000000000000 is out of range", "nx = 1e13");
    Case *c = ACCEPTED("nx = 3e9");
    assert_true(c->nx == 3000000000);
    case_free(c);
}

TEST(local_files_say_why_they_cannot_be_read)
{
    const FileSource files = local_files();
    char *bytes = NULL;
    size_t count = 0;
    assert_int_equal(files.read(NULL, SOURCE_DIR "/no such file", 10, &bytes, &count), ENOENT);
    assert_int_equal(files.read(NULL, SOURCE_DIR, 1 << 20, &bytes, &count), EISDIR);
    assert_int_equal(files.read(NULL, SOURCE_DIR "/LICENSE", 10, &bytes, &count), EFBIG);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_of_comments_gives_the_defaults_of_the_python_program),
        cmocka_unit_test(the_built_in_cases_have_the_parameters_of_the_paper),
        cmocka_unit_test(spellings_and_line_ends_do_not_change_the_case),
        cmocka_unit_test(utf16_and_utf32_are_read_with_or_without_a_byte_order_mark),
        cmocka_unit_test(a_guessed_code_page_is_mentioned_only_where_it_matters),
        cmocka_unit_test(what_is_not_text_is_refused),
        cmocka_unit_test(a_bad_value_names_file_line_key_and_mend),
        cmocka_unit_test(ambiguous_numbers_are_refused),
        cmocka_unit_test(a_key_given_twice_must_agree_with_itself),
        cmocka_unit_test(an_unknown_key_suggests_the_nearest),
        cmocka_unit_test(one_slip_gives_one_error),
        cmocka_unit_test(all_errors_come_at_once_up_to_a_cap),
        cmocka_unit_test(durations_are_seconds_or_a_slurm_time),
        cmocka_unit_test(a_set_replaces_what_the_file_gave),
        cmocka_unit_test(paths_start_from_the_file_that_gives_them),
        cmocka_unit_test(input_beyond_a_limit_is_refused),
        cmocka_unit_test(local_files_say_why_they_cannot_be_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
