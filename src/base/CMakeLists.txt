target_sources(amerta_core PRIVATE hash.c status.c text.c)
