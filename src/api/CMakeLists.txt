# libamerta, the installed library: the core behind the public header.
add_library(amerta SHARED amerta.c)
target_include_directories(amerta INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(amerta PRIVATE amerta_core PUBLIC MPI::MPI_C)
set_target_properties(amerta PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_link_options(amerta PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
install(TARGETS amerta EXPORT amerta)
