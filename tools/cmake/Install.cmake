# What `cmake --install` and CPack deliver, beside the targets. All of it can be moved to any prefix.
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR}/amerta-mpi)
set(manual ${CMAKE_INSTALL_DATADIR}/doc/amerta-mpi)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/amerta)

install(DIRECTORY include/amerta TYPE INCLUDE)
install(DIRECTORY configs jobs DESTINATION ${data} USE_SOURCE_PERMISSIONS
        PATTERN .shellcheckrc EXCLUDE)
install(PROGRAMS tools/scaling.sh DESTINATION ${data}/tools)
install(FILES README.md LICENSE DESTINATION ${manual})
install(DIRECTORY docs configs DESTINATION ${manual} PATTERN man EXCLUDE)
install(FILES docs/man/amerta-mpi.1 docs/man/amerta-plot.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES tools/completion.bash RENAME amerta-mpi
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# Whatever else a page links to is installed where the link leads.
file(GLOB pages CONFIGURE_DEPENDS README.md docs/*.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
foreach(page ${pages})
  get_filename_component(page_folder ${page} DIRECTORY)
  file(READ ${page} text)
  string(REPLACE "](" "@LINK@" text "${text}") # a bracket would upset CMake's lists
  string(REGEX MATCHALL "@LINK@[-./_0-9A-Za-z]+" links "${text}")
  list(TRANSFORM links REPLACE "@LINK@" "")
  foreach(link ${links})
    get_filename_component(target ${link} ABSOLUTE BASE_DIR ${page_folder})
    file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${target})
    get_filename_component(folder ${name} DIRECTORY)
    if(IS_DIRECTORY ${target})
      install(DIRECTORY ${name} DESTINATION ${manual}/${folder} PATTERN __pycache__ EXCLUDE)
    elseif(EXISTS ${target})
      install(FILES ${name} DESTINATION ${manual}/${folder})
    endif()
  endforeach()
endforeach()

install(EXPORT amerta NAMESPACE amerta:: FILE amertaTargets.cmake DESTINATION ${package})
write_basic_package_version_file(amertaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES tools/cmake/amertaConfig.cmake ${PROJECT_BINARY_DIR}/amertaConfigVersion.cmake
        DESTINATION ${package})

file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(tools/cmake/amerta.pc.in amerta.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/amerta.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_PACKAGE_NAME amerta-mpi)
set(CPACK_PACKAGE_CONTACT "The amerta-mpi developers")
set(CPACK_PACKAGE_VENDOR ${CPACK_PACKAGE_CONTACT})
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, python3, python3-matplotlib, python3-netcdf4")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS tzdata) # for tables that name a time zone
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, libopenmpi-dev")
include(CPack)
