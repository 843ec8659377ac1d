#include <string.h>

#include "analysis/audit/export.h"
#include "testing.h"

TEST(the_diagnostics_share_out_all_metrics_in_order)
{
    MetricId next = 0;
    for (DiagnosticId id = 0; id < DIAGNOSTIC_COUNT; id++) {
        assert_int_equal(DIAGNOSTICS[id].first, next);
        next = DIAGNOSTICS[id].last + 1;
    }
    assert_int_equal(next, METRIC_COUNT);
}

TEST(every_metric_has_its_own_name_and_words_that_json_takes_as_they_are)
{
    for (MetricId id = 0; id < METRIC_COUNT; id++) {
        assert_null(strpbrk(METRICS[id].meaning, "\"\\\n"));
        assert_true(strlen(metric_unit(id, false)) > 0);
        for (MetricId earlier = 0; earlier < id; earlier++) {
            assert_string_not_equal(METRICS[id].name, METRICS[earlier].name);
        }
    }
}

TEST(outputs_go_beside_the_input_or_into_the_folder_given)
{
    assert_string_equal(audit_paths("run.nc", NULL).csv.text, "run_analysis.csv");
    assert_string_equal(audit_paths("run.nc", NULL).folder.text, ".");
    assert_string_equal(audit_paths("/run.nc", NULL).json.text, "/run_analysis.json");
    assert_string_equal(audit_paths("a.b/run", NULL).csv.text, "a.b/run_analysis.csv");
    assert_string_equal(audit_paths("a/run.partial.nc", "b").csv.text,
                        "b/run.partial_analysis.csv");
}

TEST(one_folder_spelt_in_two_ways_is_a_collision)
{
    const AuditPaths one = audit_paths(SOURCE_DIR "/src/run.nc", NULL);
    const AuditPaths same = audit_paths(SOURCE_DIR "/tests/../src/run.nc", NULL);
    const AuditPaths other = audit_paths(SOURCE_DIR "/tests/run.nc", NULL);
    assert_true(audit_paths_collide(&one, &same));
    assert_false(audit_paths_collide(&one, &other));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_diagnostics_share_out_all_metrics_in_order),
        cmocka_unit_test(every_metric_has_its_own_name_and_words_that_json_takes_as_they_are),
        cmocka_unit_test(outputs_go_beside_the_input_or_into_the_folder_given),
        cmocka_unit_test(one_folder_spelt_in_two_ways_is_a_collision),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
