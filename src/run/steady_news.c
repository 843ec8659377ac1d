#include "run/steady_news.h"

/* A search shows its progress once it has taken this long, and then ever more seldom. Only then
 * does it hear max_walltime: it has no checkpoint, so a short one is better finished. */
static const double LONG_SECONDS = 2;
static const double MOST_LINE_SECONDS = 600;

static bool should_stop(void *context, const SteadyReport *so_far)
{
    SteadyNews *news = context;
    const double now = wall_clock();
    const double taken = now - news->begun;
    if (now >= news->next_line) {
        news->next_line = now + fmin(taken, MOST_LINE_SECONDS);
        log_say(news->log, LOG_NOTE,
                "Seeking the steady flow for %s: %d Newton iterations and %lld time steps so far.",
                duration_word(round(taken)).text, so_far->iterations, (long long)so_far->steps);
    }
    return time_limits_are_signalled(news->limits) ||
           (time_limits_request(news->limits, 0) == REQUEST_STOP && taken > LONG_SECONDS);
}

SteadyWatch steady_news_watch(SteadyNews *news, TimeLimits *limits, Log *log)
{
    const double now = wall_clock();
    *news = (SteadyNews){limits, log, now, now + LONG_SECONDS};
    return (SteadyWatch){should_stop, news};
}

void steady_news_warning(const SteadyReport *report, Text *lines)
{
    if (report->unrest[UNREST_DOUBLING] > 0) {
        text_add(lines,
                 "the steady flow is unstable: a wave near x = %.6g m doubles about every %s, so "
                 "the levels will not stay put. If an inlet holds a level, try a reservoir or a "
                 "discharge there\n",
                 report->unrest[UNREST_X],
                 duration_word(ceil(report->unrest[UNREST_DOUBLING])).text);
    }
    if (report->unrest[UNREST_SIZE] > 0) {
        text_add(
            lines,
            "the steady flow never quite rests: the level at x = %.6g m keeps moving, by about "
            "%.2g m. The run starts from one of its states\n",
            report->unrest[UNREST_X], report->unrest[UNREST_SIZE]);
    }
}

void steady_news_report(const Case *c, const SteadyReport *report, Log *log)
{
    log_say(log, LOG_NOTE,
            "Steady start: the discharge is %.6g %s at the left end and %.6g at the right. After "
            "%d Newton iterations and %lld time steps, no level moved by more than %.3f mm in a "
            "trial.",
            report->discharge[LEFT], case_discharge_unit(c), report->discharge[RIGHT],
            report->iterations, (long long)report->steps, 1e3 * report->movement);
    Text warning = {0};
    steady_news_warning(report, &warning);
    log_say_lines(log, LOG_WARNING, text_string(&warning));
    text_free(&warning);
}
