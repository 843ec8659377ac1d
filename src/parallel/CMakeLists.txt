target_sources(amerta_core PRIVATE halo.c node.c partition.c shared_files.c team.c)
