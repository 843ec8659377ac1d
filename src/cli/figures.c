#include "cli/figures.h"

#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "case/read_settings.h"
#include "cli/console.h"
#include "io/files.h"

static const char PLOTTER[] = "amerta-plot";

/* All files of one command have the same choice, for --all takes the same settings for each. */
static struct {
    Path paths[BUILTIN_CASES];
    size_t count;
    FigureChoice choice;
} queue;

void figures_queue(const char *path, FigureChoice choice)
{
    if (queue.count < COUNT_OF(queue.paths)) {
        queue.paths[queue.count++] = path_in("", path, "");
        queue.choice = choice;
    }
}

/* Beside this program if it is there, else by its name alone, to be found on PATH. */
static Path find_plotter(void)
{
    Path self = {0};
    char *slash =
        readlink("/proc/self/exe", self.text, PATH_MAX) > 0 ? strrchr(self.text, '/') : NULL;
    if (slash) {
        *slash = '\0';
        const Path beside = path_in(self.text, PLOTTER, "");
        if (access(beside.text, X_OK) == 0) {
            return beside;
        }
    }
    return path_in("", PLOTTER, "");
}

static bool run_plotter(void)
{
    Path plotter = find_plotter();
    char *words[COUNT_OF(queue.paths) + 6] = {plotter.text, "-q"};
    size_t count = 2;
    if (!queue.choice.diagnostics) {
        words[count++] = "--no-diagnostics";
    }
    if (!queue.choice.animation) {
        words[count++] = "--no-animation";
    }
    words[count++] = "--";
    for (size_t k = 0; k < queue.count; k++) {
        words[count++] = queue.paths[k].text;
    }
    signal(SIGTERM, SIG_DFL); /* the results are safe, so there is nothing left to save */
    signal(SIGINT, SIG_DFL);
    fflush(stdout);
    pid_t child;
    int outcome;
    return posix_spawnp(&child, plotter.text, NULL, NULL, words, environ) == 0 &&
           waitpid(child, &outcome, 0) == child && WIFEXITED(outcome) && WEXITSTATUS(outcome) == 0;
}

/* So that the command can be pasted into a shell. */
static void add_quoted(Text *text, const char *word)
{
    text_add(text, " '");
    for (; *word; word++) {
        text_add_bytes(text, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    }
    text_add(text, "'");
}

void figures_draw(bool quiet)
{
    if (queue.count == 0) {
        return;
    }
    if (!run_plotter()) {
        Text advice = {0};
        text_add(&advice, "the results are whole, but no figures were drawn. With Python, "
                          "matplotlib and netCDF4, draw them later: amerta-plot");
        for (size_t k = 0; k < queue.count; k++) {
            add_quoted(&advice, queue.paths[k].text);
        }
        console_complain("warning: ", text_string(&advice));
        text_free(&advice);
        return;
    }
    for (size_t k = 0; k < queue.count && queue.choice.then_remove; k++) {
        unlink(queue.paths[k].text);
    }
    if (!quiet) {
        puts("The figures are beside those files.");
    }
}
