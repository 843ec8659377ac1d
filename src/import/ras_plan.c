#include "import/ras_plan.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "io/files.h"

/* Names, the solver's tolerances, output, and the details of features that are listed as a whole.
 */
static const char HARMLESS[] =
    "Plan Title|Short Identifier|Program Version|Version|Geom File|Flow File|Std Step Tol|"
    "Critical Tol|Num of Std Step Trials|Max Error Tol|Flow Tol Ratio|Split Flow *|Log *|Global *|"
    "Vel Dist Location|Calc Critical at every XS|Parabolic Critical Depth|Multiple Critical*|"
    "Interactive Comp Mode|Multiple Comp Mode|CheckData|Encroach *|Unsteady Encroach *|"
    "Computation *|Instantaneous Interval|Mapping Interval|Run HTab|Run UNet|Run PostProcess|"
    "Run RASMapper|UNET *|HTab Param Time|DSS *|Write *|IC Time|Echo *|Detailed *|HDF *|PS *|ADH *|"
    "Calibration *|Flow Ratio *|Ungaged Area *|Disregard all *|WQ *|Water Quality File|"
    /* Sediment. */
    "Sediment *|Sorting and Armoring Iterations|XS Update Threshold|Hydraulics Update Threshold|"
    "Energy Slope Method|Volume Change Method|XS Weighting Method|Number of US *|Number of DS *|"
    "Upstream XS Weight|Main XS Weight|Downstream XS Weight|Upstream Boundary Weight|"
    "Downstream Boundary Weight|Weight of XSs *|Mass or Volume Output|Output Increment*|"
    "Profile and TS Output Increment|XS Output *|Bed Roughness Predictor|Warm Up *|"
    "Percentile Method|Transport Output *|Read HDF5 Sediment Hotstart|Read Gradation Hotstart|"
    "Gradation File Name|Summary Reach|SV *|Specific Gage *|Subcell *|Advection Scheme|"
    "Matrix Solver|Implicit Weighting Factor|Maximum Outer Loop *|Convergence *|Grain Fractions *|"
    "Max Subgrid *|Initial Layer Thickness|Min Layer Thickness|Max Layer Thickness|"
    "Number of Layers|Processes Affected by Predictor|Dredge *|"
    /* The erosion of a breach. */
    "Simplified Physical Breach *|"
    "Starting Notch Depth|Initial Piping Diameter|Mass Wasting *|DLBreach *";

static const char STEADY_KEYS[] = "Friction Slope Method|Optimized *|Starting Rch & RM|"
                                  "Ending Rch & RM";
static const char UNSTEADY_KEYS[] =
    "Simulation Date|Output Interval|Stage Flow Hydrograph|Unsteady *|Breach *|Run *|"
    "Roughness Change|Seasonal Roughness*|Extra Computation Commands";

static const RasFeature FEATURES[] = {
    {"K Sum by GR", "0", "conveyance that is split at every ground point (K Sum by GR)"},
};

static const RasFeature STEADY_FEATURES[] = {
    {"Friction Slope Method", "1", "the choice of another mean friction slope"},
    {"Starting Rch & RM|Ending Rch & RM", "", "the limit of the computation to part of the river"},
};

static const RasFeature UNSTEADY_FEATURES[] = {
    {"Unsteady Friction Slope Method", "2", "the choice of another mean friction slope"},
    {"Unsteady Bridges Friction Slope Method", "1",
     "the choice of another mean friction slope in bridges"},
    {"UNET Froude Reduction", "False|0",
     "the damping of inertia near critical flow (the full equations are solved)"},
    {"UNET Gravity", "32.1*|32.2*|9.8*", "the plan's own gravity"},
    {"Run Sediment", "0", "sediment transport (the bed stays fixed)"},
    {"Run WQNet", "0", "water quality"},
    {"Flow Ratio Target", "", "the search for a ratio of the inflows"},
    {"Extra Computation Commands", "", "extra computation commands"},
};

/* These name a river station. */
static const RasFeature UNSTEADY_SITES[] = {
    {"Roughness Change", NULL, "roughness that varies with the discharge"},
    {"Seasonal Roughness*", NULL, "roughness that varies with the season"},
    {"Calibration Mann", NULL, "the automatic calibration of roughness"},
    {"Ungaged Area Lateral Inflow", NULL, "ungauged lateral inflows"},
};

/* Such as "p03", from that or from "3". Empty unless it is one of the letters and a number. */
static Word extension_of(Span text, const char *letters)
{
    enum { MOST_DIGITS = 3 };
    Word word = {""};
    char letter = letters[0];
    if (!span_empty(text) && is_letter(*text.begin)) {
        letter = ascii_lower(*text.begin++);
    }
    const Span digits = text;
    while (!span_empty(text) && is_digit(*text.begin)) {
        text.begin++;
    }
    if (strchr(letters, letter) && span_empty(text) && !span_empty(digits) &&
        span_length(digits) <= MOST_DIGITS) {
        snprintf(word.text, sizeof word.text, "%c%s%.*s", letter,
                 span_length(digits) == 1 ? "0" : "", (int)span_length(digits), digits.begin);
    }
    return word;
}

typedef struct {
    bool has_title, in_feet, in_metres;
    Word current;
    Text plans;
    bool has_choice;
} ProjectFile;

static ProjectFile scan_project(RasFile *file, Word choice)
{
    ProjectFile project = {0};
    for (RasEntry entry; ras_next(file, &entry);) {
        project.has_title |= span_is(entry.key, "Proj Title");
        project.in_feet |= span_is(entry.key, "English Units");
        project.in_metres |= span_is(entry.key, "SI Units");
        const Word plan = extension_of(entry.value, "p");
        if (span_is(entry.key, "Current Plan")) {
            project.current = plan;
        } else if (span_is(entry.key, "Plan File") && plan.text[0]) {
            text_add(&project.plans, "%s%s", project.plans.length > 0 ? ", " : "", plan.text);
            project.has_choice |= strcmp(plan.text, choice.text) == 0;
        }
    }
    return project;
}

static bool read_project(ImportJob *job, const char *choice, Word *name)
{
    RasFile file;
    if (!ras_open(job, NULL, MAX_RAS_FILE_BYTES, NULL, &file)) {
        return false;
    }
    *name = extension_of(span_of(choice ? choice : ""), "p");
    ProjectFile project = scan_project(&file, *name);
    const char *plans = job_string(job, &project.plans);
    const Place place = {file.path, 0, NULL};
    if (!project.has_title) {
        return job_refuse(job, place,
                          "this is not a HEC-RAS project, which starts with 'Proj Title='; a "
                          "map's projection has the same extension");
    }
    if (project.in_feet == project.in_metres) {
        return job_refuse(job, place,
                          "the project does not state its units; give it one line that says "
                          "'English Units' or 'SI Units'");
    }
    job->in_feet = project.in_feet;
    if (!choice) {
        *name = project.current.text[0] ? project.current : extension_of(span_of(plans), "p");
    }
    if (choice ? project.has_choice : name->text[0]) {
        return job_ok(job);
    }
    if (!*plans) {
        return job_refuse(job, place, "the project has no plan; make one in HEC-RAS");
    }
    return job_refuse(job, place, "the project has no %s%s; give --plan one of %s",
                      choice ? "plan " : "current plan",
                      span_excerpt(span_of(choice ? choice : "")).text, plans);
}

static void give_titles(ImportJob *job, const RasPlan *plan, Span plan_title)
{
    const Span file_name = span_of(base_name(job->project));
    const char *dot = strrchr(file_name.begin, '.');
    Text text = {0};
    utf8_add_printable(
        span_of(span_excerpt((Span){file_name.begin, dot ? dot : file_name.end}).text), &text);
    text_add(&text, " %s", plan->name.text);
    job->title = job_string(job, &text);
    utf8_add_printable(file_name, &text);
    text_add(&text, ", plan %s (%s)", plan->name.text, span_excerpt(plan_title).text);
    job->origin = job_string(job, &text);
}

static bool read_file_names(RasFile file, RasPlan *plan)
{
    ImportJob *job = file.job;
    Span title = span_of("");
    for (RasEntry entry; ras_next(&file, &entry);) {
        if (span_is(entry.key, "Plan Title")) {
            title = entry.value;
        } else if (span_is(entry.key, "Geom File")) {
            plan->geometry = extension_of(entry.value, "g");
        } else if (span_is(entry.key, "Flow File")) {
            plan->flow = extension_of(entry.value, "fuq");
        }
    }
    give_titles(job, plan, title);
    if (!plan->geometry.text[0] || !plan->flow.text[0]) {
        return job_refuse(job, plan->place, "the plan names no %s; choose one in HEC-RAS",
                          plan->geometry.text[0] ? "flow file" : "geometry");
    }
    plan->is_steady = plan->flow.text[0] == 'f';
    return plan->flow.text[0] != 'q' ||
           job_refuse(job, plan->place,
                      "the plan's flow is quasi-unsteady, for sediment transport, which is not "
                      "modelled; choose a steady or an unsteady plan");
}

typedef struct {
    RasSite encroached;
    RasBreach *breach;
    bool ignores_breaches;
} PlanContext;

static bool read_encroachment(RasFile *file, RasEntry entry, bool is_steady, RasSite *site)
{
    if (ras_matches(entry.key, "Encroach River|Unsteady Encroach River")) {
        site->river = entry.value;
    } else if (ras_matches(entry.key, "Encroach Reach|Unsteady Encroach Reach")) {
        site->reach = entry.value;
    } else if (span_is(entry.key, is_steady ? "Encroach Node" : "Unsteady Encroach RS")) {
        site->station = ras_take_item(&entry.value);
        ras_caveat(&file->job->caveats,
                   is_steady ? "encroachments, in the profiles after the first" : "encroachments",
                   *site);
    } else {
        return false;
    }
    return true;
}

static bool read_steady_entry(RasFile *file, RasEntry entry)
{
    if (ras_matches(entry.key, "Optimized *")) {
        ras_caveat(&file->job->caveats,
                   "the optimisation of split flows (the flow file's discharges are used as they "
                   "stand)",
                   span_has(entry.value, ",")
                       ? ras_take_site(file, &entry.value)
                       : (RasSite){span_of(""), span_of(""), entry.value, ras_place(file)});
        return true;
    }
    return ras_note_feature(file, entry, STEADY_FEATURES, COUNT_OF(STEADY_FEATURES), span_of("")) ||
           ras_matches(entry.key, UNSTEADY_KEYS);
}

static bool read_unsteady_entry(RasFile *file, RasEntry entry, RasPlan *plan, PlanContext *context)
{
    Span value = entry.value;
    if (span_is(entry.key, "Simulation Date")) {
        plan->start = ras_date(file, &value);
        plan->end = ras_date(file, &value);
    } else if (span_is(entry.key, "Computation Interval")) {
        plan->time_step = ras_interval(file, value).seconds;
    } else if (span_is(entry.key, "Output Interval")) {
        plan->hydrograph_interval = ras_interval(file, value).seconds;
    } else if (span_is(entry.key, "Stage Flow Hydrograph")) {
        plan->gauges[plan->gauge_count++] = ras_take_site(file, &value);
    } else if (span_is(entry.key, "Disregard all Breaches")) {
        context->ignores_breaches = ras_flag(file, value);
    } else if (span_is(entry.key, "Breach Loc")) {
        RasBreach *next = &plan->breaches[plan->breach_count];
        context->breach = ras_breach_open(file, value, next) ? next : NULL;
        plan->breach_count += context->breach != NULL;
    } else if (ras_matches(entry.key, "Breach *")) {
        if (context->breach) {
            ras_breach_read(file, entry, context->breach);
        }
    } else {
        const RasSiteName site = ras_site_name(ras_take_site(file, &value));
        return ras_note_feature(file, entry, UNSTEADY_FEATURES, COUNT_OF(UNSTEADY_FEATURES),
                                span_of("")) ||
               ras_note_feature(file, entry, UNSTEADY_SITES, COUNT_OF(UNSTEADY_SITES),
                                span_of(site.text)) ||
               ras_matches(entry.key, STEADY_KEYS);
    }
    return true;
}

static bool read_regime(Span key, RasRegime *regime)
{
    static const char *const NAMES[] = {"Subcritical Flow", "Supercritical Flow", "Mixed Flow*"};
    for (RasRegime named = 0; named < COUNT_OF(NAMES); named++) {
        if (ras_matches(key, NAMES[named])) {
            *regime = named;
            return true;
        }
    }
    return false;
}

static void read_options(RasFile *file, RasPlan *plan)
{
    plan->breaches = ras_allot(file, "Breach Loc", MAX_RAS_RECORDS, sizeof(RasBreach));
    plan->gauges = ras_allot(file, "Stage Flow Hydrograph", MAX_RAS_RECORDS, sizeof(RasSite));
    PlanContext context = {.encroached = {.river = span_of(""), .reach = span_of("")}};
    for (RasEntry entry; plan->breaches && plan->gauges && ras_next(file, &entry);) {
        const bool known =
            read_regime(entry.key, &plan->regime) ||
            read_encroachment(file, entry, plan->is_steady, &context.encroached) ||
            ras_note_feature(file, entry, FEATURES, COUNT_OF(FEATURES), span_of("")) ||
            (plan->is_steady ? read_steady_entry(file, entry)
                             : read_unsteady_entry(file, entry, plan, &context));
        if (!known && !ras_matches(entry.key, HARMLESS)) {
            ras_note_unknown(file, entry);
        }
    }
    plan->breach_count = context.ignores_breaches ? 0 : plan->breach_count;
}

bool ras_plan_read(ImportJob *job, const char *choice, RasPlan *plan)
{
    *plan = (RasPlan){.start = NAN, .end = NAN};
    RasFile file;
    if (!read_project(job, choice, &plan->name) ||
        !ras_open(job, plan->name.text, MAX_RAS_FILE_BYTES, NULL, &file)) {
        return false;
    }
    plan->place = ras_place(&file);
    if (read_file_names(file, plan)) {
        read_options(&file, plan);
    }
    if (job_ok(job) && !plan->is_steady && !(plan->end > plan->start)) {
        return job_refuse(job, plan->place,
                          "the plan's Simulation Date does not give a start and a later end; set "
                          "its time window");
    }
    return job_ok(job);
}
