target_sources(amerta_core PRIVATE partition.c team.c)
