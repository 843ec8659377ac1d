file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(amerta-mpi ${sources})
target_link_libraries(amerta-mpi PRIVATE amerta_core)
install(TARGETS amerta-mpi)
