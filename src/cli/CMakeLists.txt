add_executable(amerta-mpi analyze.c bench.c check.c console.c figures.c launch.c main.c options.c
               run.c scaling.c sweep.c)
target_link_libraries(amerta-mpi PRIVATE amerta_core)
install(TARGETS amerta-mpi)
