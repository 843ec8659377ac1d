#include "io/schema.h"

#include <stddef.h>

/* UDUNITS has no fractional powers, so the L2 norms give their unit in the long name alone. */
const Variable VARIABLES[VARIABLE_COUNT] = {
    [VAR_H] = {"h", ALONG_BOTH, 0, "water depth", .units = "m"},
    [VAR_U] = {"u", ALONG_BOTH, 0, "mean velocity", .units = "m s-1"},
    [VAR_Q] = {"q", ALONG_BOTH, 0, "specific discharge, h u", .units = "m2 s-1"},
    [VAR_ETA] = {"eta", ALONG_BOTH, HAS_CHANNEL, "surface level", .units = "m"},
    [VAR_DISCHARGE] = {"discharge", ALONG_BOTH, HAS_DISCHARGE, "discharge through the section",
                       .units = "m2 s-1", .units_with_width = "m3 s-1"},
    [VAR_AREA] = {"area", ALONG_BOTH, HAS_SECTIONS, "flow area", .units = "m2"},
    [VAR_TOP_WIDTH] = {"top_width", ALONG_BOTH, HAS_SECTIONS, "width of the water surface",
                       .units = "m"},
    [VAR_H_ANALYTICAL] = {"h_analytical", ALONG_BOTH, HAS_EXACT, "exact depth", .units = "m"},
    [VAR_U_ANALYTICAL] = {"u_analytical", ALONG_BOTH, HAS_EXACT, "exact velocity",
                          .units = "m s-1"},
    [VAR_H_ERROR] = {"h_error", ALONG_BOTH, HAS_EXACT, "depth less exact depth", .units = "m"},
    [VAR_U_ERROR] = {"u_error", ALONG_BOTH, HAS_EXACT, "velocity less exact velocity",
                     .units = "m s-1"},
    [VAR_STEP] = {"step", ALONG_TIME, 0, "time steps taken", .units = "1"},
    [VAR_DT] = {"dt", ALONG_TIME, 0, "time step that the CFL condition allows", .units = "s"},
    [VAR_MASS] = {"mass_integral", ALONG_TIME, 0, "volume of water", .units = "m2",
                  .units_with_width = "m3"},
    [VAR_MASS_ERR_PCT] = {"mass_err_pct", ALONG_TIME, 0, "change of volume since the start",
                          .units = "%"},
    [VAR_MOMENTUM] = {"momentum_integral", ALONG_TIME, 0, "momentum over density",
                      .units = "m3 s-1", .units_with_width = "m4 s-1"},
    [VAR_ENERGY] = {"energy_integral", ALONG_TIME, 0, "mechanical energy over density",
                    .units = "m4 s-2", .units_with_width = "m5 s-2"},
    [VAR_ENERGY_DISS_PCT] = {"energy_diss_pct", ALONG_TIME, 0, "loss of energy since the start",
                             .units = "%"},
    [VAR_FROUDE_MAX] = {"froude_max", ALONG_TIME, 0, "greatest Froude number of the wet cells",
                        .units = "1"},
    [VAR_MASS_INFLOW] = {"mass_inflow", ALONG_TIME, 0, "net volume that has entered", .units = "m2",
                         .units_with_width = "m3"},
    [VAR_MASS_INFLOW_LEFT] = {"mass_inflow_left", ALONG_TIME, 0,
                              "net volume that has entered at the left end", .units = "m2",
                              .units_with_width = "m3"},
    [VAR_MASS_INFLOW_RIGHT] = {"mass_inflow_right", ALONG_TIME, 0,
                               "net volume that has entered at the right end", .units = "m2",
                               .units_with_width = "m3"},
    [VAR_MASS_INFLOW_SOURCES] = {"mass_inflow_sources", ALONG_TIME, 0,
                                 "net volume from rain and lateral inflows", .units = "m2",
                                 .units_with_width = "m3"},
    [VAR_ENERGY_INFLOW] = {"energy_inflow", ALONG_TIME, 0,
                           "net energy over density that has entered", .units = "m4 s-2",
                           .units_with_width = "m5 s-2"},
    [VAR_MASS_RESIDUAL] = {"mass_residual", ALONG_TIME, 0, "change of volume less net inflow",
                           .units = "m2", .units_with_width = "m3"},
    [VAR_DISSIPATION] = {"dissipation", ALONG_TIME, 0, "net inflow of energy less change of energy",
                         .units = "m4 s-2", .units_with_width = "m5 s-2"},
    [VAR_L1_H] = {"l1_h", ALONG_TIME, HAS_EXACT, "L1 norm of the depth error", .units = "m2"},
    [VAR_L2_H] = {"l2_h", ALONG_TIME, HAS_EXACT, "L2 norm of the depth error, in m^(3/2)",
                  .units = NULL},
    [VAR_L1_U] = {"l1_u", ALONG_TIME, HAS_EXACT, "L1 norm of the velocity error",
                  .units = "m2 s-1"},
    [VAR_L2_U] = {"l2_u", ALONG_TIME, HAS_EXACT, "L2 norm of the velocity error, in m^(3/2) s-1",
                  .units = NULL},
    [VAR_L1_Q] = {"l1_q", ALONG_TIME, HAS_EXACT, "L1 norm of the discharge error",
                  .units = "m3 s-1"},
    [VAR_L2_Q] = {"l2_q", ALONG_TIME, HAS_EXACT, "L2 norm of the discharge error, in m^(5/2) s-1",
                  .units = NULL},
    [VAR_L1_U_WET] = {"l1_u_wet", ALONG_TIME, HAS_EXACT,
                      "L1 norm of the velocity error in wet cells", .units = "m2 s-1"},
    [VAR_L2_U_WET] = {"l2_u_wet", ALONG_TIME, HAS_EXACT,
                      "L2 norm of the velocity error in wet cells, in m^(3/2) s-1", .units = NULL},
    [VAR_RESERVOIR_LEVEL] = {"reservoir_level", ALONG_TIME, HAS_DAM, "level of the reservoir",
                             .units = "m"},
    [VAR_RESERVOIR_INFLOW] = {"reservoir_inflow", ALONG_TIME, HAS_POOL_INFLOW,
                              "discharge into the reservoir", .units = "m2 s-1",
                              .units_with_width = "m3 s-1"},
    [VAR_DAM_DISCHARGE] = {"dam_discharge", ALONG_TIME, HAS_DAM,
                           "whole discharge out of the reservoir", .units = "m2 s-1",
                           .units_with_width = "m3 s-1"},
    [VAR_BREACH_DISCHARGE] = {"breach_discharge", ALONG_TIME, HAS_DAM,
                              "discharge through the breach", .units = "m2 s-1",
                              .units_with_width = "m3 s-1"},
    [VAR_TIME] = {"time", ALONG_TIME, 0, "time", .units = "s", .axis = "T",
                  .standard_name = "time"},
    [VAR_X] = {"x", ALONG_X, 0, "distance along the channel", .units = "m", .axis = "X",
               .standard_name = "projection_x_coordinate"},
    [VAR_Z] = {"z", ALONG_X, HAS_CHANNEL, "bed level", .units = "m"},
    [VAR_WIDTH] = {"width", ALONG_X, HAS_TRAPEZOID, "bottom width", .units = "m"},
    [VAR_BANK_LEFT] = {"bank_left", ALONG_X, HAS_SECTIONS, "level of the left bank", .units = "m"},
    [VAR_BANK_RIGHT] = {"bank_right", ALONG_X, HAS_SECTIONS, "level of the right bank",
                        .units = "m"},
    [VAR_FROUDE_FINAL] = {"froude_final", ALONG_X, 0, "Froude number at the final time",
                          .units = "1", .has_gaps = true},
    [VAR_ENERGY_HEAD_FINAL] = {"energy_head_final", ALONG_X, 0, "energy head at the final time",
                               .units = "m"},
    [VAR_H_MAX] = {"h_max", ALONG_X, HAS_ENVELOPE, "greatest depth", .units = "m"},
    [VAR_ETA_MAX] = {"eta_max", ALONG_X, HAS_ENVELOPE | HAS_CHANNEL, "highest surface level",
                     .units = "m"},
    [VAR_U_MAX] = {"u_max", ALONG_X, HAS_ENVELOPE, "greatest speed", .units = "m s-1"},
    [VAR_ARRIVAL_TIME] = {"arrival_time", ALONG_X, HAS_ENVELOPE, "time at which the water arrives",
                          .units = "s", .has_gaps = true},
    [VAR_DISCHARGE_MAX] = {"discharge_max", ALONG_X, HAS_PASSING, "greatest absolute discharge",
                           .units = "m2 s-1", .units_with_width = "m3 s-1"},
    [VAR_PEAK_TIME] = {"peak_time", ALONG_X, HAS_PASSING, "time of the highest surface level",
                       .units = "s", .has_gaps = true},
    [VAR_HAZARD_MAX] = {"hazard_max", ALONG_X, HAS_PASSING, "greatest depth times speed",
                        .units = "m2 s-1"},
    [VAR_SECTION_X] = {"section_x", ALONG_LIST, HAS_SECTIONS, "place of the surveyed section",
                       .units = "m", .dimension = "section"},
    [VAR_SECTION_POINTS] = {"section_points", ALONG_LIST, HAS_SECTIONS,
                            "count of the section's points", .units = "1", .dimension = "section"},
    [VAR_SECTION_BANK_LEFT] = {"section_bank_left", ALONG_LIST, HAS_SECTIONS,
                               "offset of the section's left bank", .units = "m",
                               .dimension = "section"},
    [VAR_SECTION_BANK_RIGHT] = {"section_bank_right", ALONG_LIST, HAS_SECTIONS,
                                "offset of the section's right bank", .units = "m",
                                .dimension = "section"},
    [VAR_SECTION_ETA_MAX] = {"section_eta_max", ALONG_LIST, HAS_SECTIONS,
                             "highest surface level at the section", .units = "m",
                             .dimension = "section", .has_gaps = true},
    [VAR_POINT_Y] = {"point_y", ALONG_LIST, HAS_SECTIONS,
                     "offset of the surveyed point across its section", .units = "m",
                     .dimension = "point"},
    [VAR_POINT_Z] = {"point_z", ALONG_LIST, HAS_SECTIONS, "level of the surveyed point",
                     .units = "m", .dimension = "point"},
};

unsigned features_of_version_1(unsigned features)
{
    return features & ~(HAS_PASSING | (features & HAS_WIDTH ? 0U : HAS_DISCHARGE));
}

const char *variable_units(const Variable *variable, unsigned features)
{
    const bool differs = (features & HAS_WIDTH) && variable->units_with_width;
    return differs ? variable->units_with_width : variable->units;
}

int schema_count(Shape shape, unsigned features)
{
    int count = 0;
    for (VariableId id = 0; id < VARIABLE_COUNT; id++) {
        count += VARIABLES[id].shape == shape && variable_is_stored(id, features);
    }
    return count;
}

double schema_record_bytes(int64_t nx, unsigned features)
{
    return sizeof(double) *
           ((double)nx * schema_count(ALONG_BOTH, features) + schema_count(ALONG_TIME, features));
}
