# find_package(amerta) gives the target amerta::amerta.
include(CMakeFindDependencyMacro)
find_dependency(MPI COMPONENTS C)
include(${CMAKE_CURRENT_LIST_DIR}/amertaTargets.cmake)
