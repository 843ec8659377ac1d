target_sources(amerta_core PRIVATE audit.c budgets.c errors.c export.c metrics.c phase.c similarity.c
               spacetime.c statistics.c trajectory.c)
