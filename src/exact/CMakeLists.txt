target_sources(amerta_core PRIVATE riemann.c)
