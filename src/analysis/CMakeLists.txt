target_sources(amerta_core PRIVATE convergence.c reference.c snapshot.c)
add_subdirectory(audit)
