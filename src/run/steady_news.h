/* What a run says of its steady start, and how it stops one that takes too long. Not collective. */
#ifndef AMERTA_RUN_STEADY_NEWS_H
#define AMERTA_RUN_STEADY_NEWS_H

#include "run/log.h"
#include "run/time_limits.h"

typedef struct {
    TimeLimits *limits;
    Log *log;
    double begun, next_line; /* by wall_clock() */
} SteadyNews;

/* The watch borrows `news`, and that borrows the other two. */
SteadyWatch steady_news_watch(SteadyNews *news, TimeLimits *limits, Log *log);

/* Gives the outcome, and warns if the flow never rests. */
void steady_news_report(const Case *c, const SteadyReport *report, Log *log);

/* Adds that warning as a line, if there is one. */
void steady_news_warning(const SteadyReport *report, Text *lines);

#endif
