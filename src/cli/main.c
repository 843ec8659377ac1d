#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/completion.h"
#include "cli/console.h"
#include "cli/figures.h"
#include "cli/launch.h"
#include "run/time_limits.h"

static bool command_help(const Team *team, const Options *options, Status *status)
{
    Text text = {0};
    if (options->command == COMMAND_HELP) {
        options_help(&text);
    } else {
        text_add(&text, "amerta-mpi " AMERTA_VERSION "\n");
    }
    if (text_complete(&text, status) && team_leads(team)) {
        fputs(text.data, stdout);
    }
    text_free(&text);
    return team_agree(team, status);
}

static CommandFunction *const COMMANDS[] = {
    [COMMAND_RUN] = command_run,           [COMMAND_CHECK] = command_check,
    [COMMAND_ANALYZE] = command_analyze,   [COMMAND_SWEEP] = command_sweep,
    [COMMAND_BENCH] = command_bench,       [COMMAND_IMPORT] = command_import,
    [COMMAND_ENSEMBLE] = command_ensemble, [COMMAND_HELP] = command_help,
    [COMMAND_VERSION] = command_help,
};

/* Ends all ranks where an orderly end cannot be had. The lowest rank that knows why speaks first.
 */
static void abort_all(const Team *team, const Status *status)
{
    enum { SECONDS_FOR_RANK_0 = 5 };
    if (!team_leads(team)) {
        sleep(SECONDS_FOR_RANK_0);
    }
    console_complain("error: ", status->message);
    if (team->size > 1) {
        MPI_Abort(MPI_COMM_WORLD, STATUS_FAILED);
    }
    _exit(STATUS_FAILED); /* not exit: HDF5 would try to close the file that failed, and hang */
}

int main(int argc, char **argv)
{
    if (argc > 2 && strcmp(argv[1], "--complete") == 0) {
        completion_print(argc - 2, argv + 2); /* a key press should not wait for MPI to start */
        return 0;
    }
    static Status status;
    Options options = {.started = wall_clock()};
    options_parse(&options, argc, argv, &status);
    if (options.command == COMMAND_RUN || options.command == COMMAND_SWEEP ||
        options.command == COMMAND_ENSEMBLE) {
        launch_catch_signals();
    }
    launch_prepare();
    int thread_support;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &thread_support) != MPI_SUCCESS) {
        console_complain("error: ", "MPI did not start");
        return STATUS_FAILED;
    }
    Team team;
    if (team_open(&team, MPI_COMM_WORLD, &status) && status_ok(&status) &&
        (options.command >= COMMAND_HELP || launch_check(&team, &status))) {
        COMMANDS[options.command](&team, &options, &status);
    }
    if (status.stranded) {
        abort_all(&team, &status);
    }
    if (!status_ok(&status) && team_leads(&team)) {
        console_complain(status.code == STATUS_STOPPED ? "" : "error: ", status.message);
    }
    fflush(stdout);
    team_close(&team);
    MPI_Finalize();
    if (status.code != STATUS_STOPPED) {
        figures_draw(options.quiet);
    }
    options_free(&options);
    return (int)status.code;
}
