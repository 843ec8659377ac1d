# amerta-plot is a shell launcher and a Python package. The launcher knows only the relative way
# from its own folder to the package, so the build tree and an installed tree can both be moved.
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py amerta_plot/*.py)

set(built_package ${PROJECT_BINARY_DIR}/share/amerta-mpi)
set(copies)
foreach(module ${modules})
  add_custom_command(OUTPUT ${built_package}/${module} DEPENDS ${module} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${built_package}/${module})
  list(APPEND copies ${built_package}/${module})
  get_filename_component(folder ${module} DIRECTORY)
  install(FILES ${module} DESTINATION ${CMAKE_INSTALL_DATADIR}/amerta-mpi/${folder})
endforeach()
add_custom_target(amerta-plot-package ALL DEPENDS ${copies})

set(PACKAGE_FROM_BIN ../share/amerta-mpi)
configure_file(amerta-plot.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/amerta-plot @ONLY)

file(RELATIVE_PATH PACKAGE_FROM_BIN ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/amerta-mpi)
configure_file(amerta-plot.in installed/amerta-plot @ONLY)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/installed/amerta-plot TYPE BIN)
