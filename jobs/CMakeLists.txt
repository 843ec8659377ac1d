# The scripts find each other, and the program, by relative paths, so the layout is the checkout's.
set(destination ${CMAKE_INSTALL_DATADIR}/amerta-mpi)
install(DIRECTORY ./ DESTINATION ${destination}/jobs USE_SOURCE_PERMISSIONS
        PATTERN CMakeLists.txt EXCLUDE PATTERN .shellcheckrc EXCLUDE)
install(PROGRAMS ../tools/scaling.sh DESTINATION ${destination}/tools)
