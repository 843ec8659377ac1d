# Finds MPI, OpenMP, parallel netCDF-4 and PnetCDF, from Debian's packages or a cluster's modules,
# and gathers them in the target amerta_dependencies.
#
# Looked at, in order: CMAKE_PREFIX_PATH, pkg-config, and the prefix of nc-config and pnetcdf-config.

find_package(MPI REQUIRED COMPONENTS C)
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(PkgConfig QUIET)

if(PKG_CONFIG_FOUND)
  pkg_search_module(PC_NETCDF QUIET netcdf-mpi netcdf)
  pkg_search_module(PC_PNETCDF QUIET pnetcdf)
endif()

function(amerta_prefix_of program result)
  execute_process(COMMAND ${program} --prefix OUTPUT_VARIABLE prefix
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(${result} ${prefix} PARENT_SCOPE)
endfunction()
amerta_prefix_of(nc-config netcdf_prefix)
amerta_prefix_of(pnetcdf-config pnetcdf_prefix)

# Debian's netcdf-mpi.pc names the wrong include folder, so its prefix comes first.
find_path(NETCDF_INCLUDE_DIR netcdf_par.h REQUIRED PATH_SUFFIXES include
          HINTS ${PC_NETCDF_PREFIX} ${PC_NETCDF_INCLUDE_DIRS} ${netcdf_prefix})
find_library(NETCDF_LIBRARY NAMES netcdf_mpi netcdf NAMES_PER_DIR REQUIRED PATH_SUFFIXES lib lib64
             HINTS ${NETCDF_INCLUDE_DIR}/.. ${PC_NETCDF_LIBRARY_DIRS})
find_path(PNETCDF_INCLUDE_DIR pnetcdf.h REQUIRED PATH_SUFFIXES include
          HINTS ${PC_PNETCDF_PREFIX} ${PC_PNETCDF_INCLUDE_DIRS} ${pnetcdf_prefix})
find_library(PNETCDF_LIBRARY pnetcdf REQUIRED PATH_SUFFIXES lib lib64
             HINTS ${PNETCDF_INCLUDE_DIR}/.. ${PC_PNETCDF_LIBRARY_DIRS})

# A serial netCDF links, and would fail only when a run opens its file.
file(STRINGS ${NETCDF_INCLUDE_DIR}/netcdf_meta.h parallel_hdf5 REGEX "define +NC_HAS_PARALLEL4 +1")
if(NOT parallel_hdf5)
  set(serial ${NETCDF_INCLUDE_DIR})
  unset(NETCDF_INCLUDE_DIR CACHE)
  unset(NETCDF_LIBRARY CACHE)
  message(FATAL_ERROR "The netCDF in ${serial} was built without parallel HDF5. Load a parallel "
                      "netCDF module, or name its prefix in CMAKE_PREFIX_PATH.")
endif()

add_library(amerta_dependencies INTERFACE)
target_include_directories(amerta_dependencies SYSTEM INTERFACE ${NETCDF_INCLUDE_DIR}
                           ${PNETCDF_INCLUDE_DIR})
target_link_libraries(amerta_dependencies INTERFACE ${NETCDF_LIBRARY} ${PNETCDF_LIBRARY} MPI::MPI_C
                      OpenMP::OpenMP_C m)
