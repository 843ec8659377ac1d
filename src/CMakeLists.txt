# amerta_core is the whole solver with its inner functions visible, for the program and the unit
# tests. Each folder adds its own sources.
add_library(amerta_core STATIC)
target_include_directories(amerta_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}
                           ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(amerta_core PUBLIC _GNU_SOURCE AMERTA_VERSION="${PROJECT_VERSION}")
target_link_libraries(amerta_core PUBLIC amerta_dependencies)

add_subdirectory(base)
add_subdirectory(case)
add_subdirectory(numerics)
add_subdirectory(exact)
add_subdirectory(parallel)
add_subdirectory(io)
add_subdirectory(analysis)
add_subdirectory(run)
add_subdirectory(api)
add_subdirectory(cli)
