#include "study/ensemble/member_store.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/probe.h"

Block strip_block(ItemStrip strip, int64_t entries)
{
    const ItemKind kind = strip.item->kind;
    const int64_t per_double = kind == ITEM_REASON ? sizeof(double) : 1;
    Block block = {.axes = kind == ITEM_FIGURE   ? 1
                           : kind == ITEM_SERIES ? 3
                                                 : 2,
                   .is_text = kind == ITEM_REASON};
    if (strip.columns == 0) {
        return block;
    }
    block.start[1] = strip.row;
    block.count[1] = 1;
    block.start[block.axes - 1] = strip.first * per_double;
    block.count[block.axes - 1] = strip.columns * per_double;
    block.count[0] = entries;
    return block;
}

static bool read_earlier(const MemberStore *store, ItemStrip strip, double *values, Status *status)
{
    return dataset_read_block(store->earlier, strip.item->name,
                              strip_block(strip, store->earlier_members), values, status);
}

/* A file of another release is used only on request, for the scheme may have changed since. */
static bool is_own(const MemberStore *store, Dataset *file, bool restart)
{
    char *identity = dataset_get_text(file, "ensemble_identity");
    char *release = dataset_get_text(file, "amerta_version");
    const bool same = identity && strcmp(identity, store->plan->identity.data) == 0 &&
                      dataset_version(file) == store->plan->layout.version &&
                      (restart || (release && strcmp(release, AMERTA_VERSION) == 0));
    free(identity);
    free(release);
    return same;
}

static void open_earlier(MemberStore *store, bool restart, Log *log, Status *status)
{
    const EnsemblePlan *plan = store->plan;
    const Path path = ensemble_path(plan, ENSEMBLE_RESULT);
    Status attempt = {0};
    Dataset *file = dataset_open(plan->team, path.text, &attempt);
    if (file && is_own(store, file, restart)) {
        const int64_t stored = dataset_axis_length(file, "member");
        store->earlier = file;
        store->earlier_members =
            stored < plan->ensemble->members ? stored : plan->ensemble->members;
        if (stored > plan->ensemble->members) {
            log_say(log, LOG_WARNING,
                    "%s has %" PRId64 " members, and will keep only the first %" PRId64, path.text,
                    stored, store->earlier_members);
        }
        return;
    }
    if (file) {
        log_say(log, LOG_WARNING, "%s is of another ensemble or release, and will be replaced",
                path.text);
    }
    dataset_close(file, &attempt); /* what cannot be read belongs to no ensemble */
    if (attempt.stranded) {
        *status = attempt;
    }
}

static bool is_current(const EnsemblePlan *plan, int64_t member, const MemberFigures *figures)
{
    return figures->of[FIGURE_FINGERPRINT] == member_fingerprint(plan, member);
}

/* Members that failed are tried again, since the cause may have been a lack of memory. */
static bool list_earlier(MemberStore *store, Status *status)
{
    const EnsemblePlan *plan = store->plan;
    double *values = allocate((size_t)store->earlier_members, sizeof *values, status);
    bool good = team_agree(plan->team, status) && values;
    for (FigureId id = 0; id < MEMBER_FIGURES && good; id++) {
        const RecordItem *item = record_item(&plan->layout, ITEM_FIGURE, (int)id);
        good = !item || read_earlier(store, (ItemStrip){item, 0, 0, 1}, values, status);
        for (int64_t member = 0; member < store->earlier_members; member++) {
            store->figures[member].of[id] = item ? values[member] : FILL_VALUE;
        }
    }
    bool holds_any = false;
    for (int64_t member = 0; member < store->earlier_members && good; member++) {
        const MemberFigures *figures = &store->figures[member];
        if (is_current(plan, member, figures) && member_has_results(figures)) {
            store->holders[member] = HELD_IN_EARLIER_FILE;
            holds_any = true;
        }
    }
    free(values);
    if (good && !holds_any) { /* it may lack variables that the members have now */
        good = dataset_close(store->earlier, status);
        store->earlier = NULL;
    }
    return good;
}

/* The ranks share the reading, and then what they have found. */
static bool list_journal(MemberStore *store, Status *status)
{
    const EnsemblePlan *plan = store->plan;
    const int64_t members = plan->ensemble->members;
    MemberFigures *found = allocate((size_t)members, sizeof *found, status);
    for (int64_t member = plan->team->rank; found && member < members && status_ok(status);
         member += plan->team->size) {
        if (store->holders[member] != HELD_IN_JOURNAL &&
            journal_holds(&store->journal, member, status)) {
            journal_get(&store->journal, (JournalPart){member, 0, MEMBER_FIGURES}, found[member].of,
                        status);
        }
    }
    const bool good = team_agree_patiently(plan->team, status) && found &&
                      probes_share(plan->team, found->of, (size_t)members * MEMBER_FIGURES, status);
    for (int64_t member = 0; good && member < members; member++) {
        if (is_current(plan, member, &found[member])) {
            store->figures[member] = found[member];
            store->holders[member] = HELD_IN_JOURNAL;
        }
    }
    free(found);
    return good;
}

static void count_missing(MemberStore *store)
{
    store->missing = 0;
    for (int64_t member = 0; member < store->plan->ensemble->members; member++) {
        store->missing += store->holders[member] == HELD_NOWHERE;
    }
}

/* On rank 0 alone. */
static bool can_go_on(const EnsemblePlan *plan, const char *path, bool restart, Log *log,
                      Status *status)
{
    int version = 0;
    char *stored = journal_identity(path, &version, status);
    Text differences = {0};
    const bool same = stored && case_identities_match(stored, plan->identity.data, &differences);
    if (stored && !same && restart) {
        status_record(status, STATUS_BAD_INPUT,
                      "%s holds the members of another ensemble:\n%srun without --restart to "
                      "replace them, or choose another output folder",
                      path, text_string(&differences));
    } else if (stored && !same) {
        log_say(log, LOG_WARNING, "starting from the beginning; another ensemble had left %s",
                path);
    }
    text_free(&differences);
    free(stored);
    return same && version == plan->layout.version;
}

/* The version of the journal; or if there is none, and with `restart`, that of the result. */
static bool find_stored_version(const EnsemblePlan *plan, bool restart, int *version,
                                char **identity, Status *status)
{
    if (team_leads(plan->team)) {
        *identity = journal_identity(ensemble_path(plan, ENSEMBLE_JOURNAL).text, version, status);
    }
    if (!team_agree(plan->team, status) ||
        !team_broadcast(plan->team, version, sizeof *version, status) || *version > 0 || !restart) {
        return status_ok(status);
    }
    Status attempt = {0};
    Dataset *file = dataset_open(plan->team, ensemble_path(plan, ENSEMBLE_RESULT).text, &attempt);
    if (file) {
        free(*identity);
        *identity = dataset_get_text(file, "ensemble_identity");
        *version = dataset_version(file);
    }
    dataset_close(file, &attempt);
    if (attempt.stranded) {
        *status = attempt;
    }
    return status_ok(status);
}

/* An ensemble that an earlier release began goes on in that release's format, so that all its
 * members are alike. */
static bool settle_version(EnsemblePlan *plan, bool restart, Status *status)
{
    int version = 0;
    char *identity = NULL;
    if (find_stored_version(plan, restart, &version, &identity, status) && version > 0 &&
        version < FORMAT_VERSION) {
        ensemble_plan_version(plan, version);
        bool is_own = identity && strcmp(identity, text_string(&plan->identity)) == 0;
        if (team_broadcast(plan->team, &is_own, sizeof is_own, status) && !is_own) {
            ensemble_plan_version(plan, FORMAT_VERSION);
        }
        text_complete(&plan->identity, status);
    }
    free(identity);
    return team_agree(plan->team, status);
}

bool store_open(MemberStore *store, EnsemblePlan *plan, bool restart, Log *log, Status *status)
{
    const Team *team = plan->team;
    const size_t members = (size_t)plan->ensemble->members;
    *store = (MemberStore){.plan = plan,
                           .holders = allocate(members, sizeof *store->holders, status),
                           .figures = allocate(members, sizeof *store->figures, status)};
    if (!team_agree(team, status) || !settle_version(plan, restart, status)) {
        return false;
    }
    if (plan->layout.version < FLOOD_STUDY_VERSION && plan->base->gauge_count > 0) {
        log_say(log, LOG_NOTE,
                "This ensemble began with format_version %d, so its gauges read their cells, and "
                "it keeps its variables. For today's, run it in another output folder.",
                plan->layout.version);
    }
    const Path path = ensemble_path(plan, ENSEMBLE_JOURNAL);
    const bool afresh = team_leads(team) && !can_go_on(plan, path.text, restart, log, status);
    if (!team_agree(team, status) || !store->holders || !store->figures) {
        return false;
    }
    open_earlier(store, restart, log, status);
    if (!status_ok(status) || (store->earlier && !list_earlier(store, status)) ||
        !journal_open(&store->journal, team, path.text, plan->identity.data, plan->layout.version,
                      plan->layout.length, afresh, status) ||
        !list_journal(store, status)) {
        return false;
    }
    for (size_t member = 0; plan->has_files && member < members; member++) {
        store->holders[member] = plan->has_files[member] ? store->holders[member] : HELD_NOWHERE;
    }
    count_missing(store);
    return true;
}

bool store_close_files(MemberStore *store, Status *status)
{
    journal_close(&store->journal);
    dataset_close(store->earlier, status);
    store->earlier = NULL;
    return status_ok(status);
}

void store_free(MemberStore *store)
{
    free(store->holders);
    free(store->figures);
    *store = (MemberStore){0};
}

bool store_refresh(MemberStore *store, Status *status)
{
    if (!journal_share(&store->journal, store->plan->team, status) ||
        !list_journal(store, status)) {
        return false;
    }
    count_missing(store);
    return true;
}

bool store_read(const MemberStore *store, ItemStrip strip, double *values, Status *status)
{
    if (store->earlier && !read_earlier(store, strip, values, status)) {
        return false;
    }
    const int64_t first = strip.item->offset + strip.row * strip.item->columns + strip.first;
    for (int64_t member = 0; member < store->plan->ensemble->members && status_ok(status);
         member++) {
        if (store->holders[member] == HELD_IN_JOURNAL) {
            journal_get(&store->journal, (JournalPart){member, first, strip.columns},
                        values + member * strip.columns, status);
        }
    }
    return team_agree_patiently(store->plan->team, status);
}
