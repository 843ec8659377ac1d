find_path(CMOCKA_INCLUDE_DIR cmocka.h REQUIRED)
find_library(CMOCKA_LIBRARY cmocka REQUIRED)
find_program(AMERTA_TEST_PYTHON python3 REQUIRED DOC "A Python with pytest, netCDF4 and matplotlib")

# Each unit/test_*.c is a cmocka program.
file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_include_directories(${name} SYSTEM PRIVATE ${CMOCKA_INCLUDE_DIR})
  target_compile_definitions(${name} PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE amerta_core ${CMOCKA_LIBRARY})
  target_compile_definitions(${name} PRIVATE SANITIZED=$<BOOL:${AMERTA_SANITIZE}>)
  if(NOT name MATCHES "^test_(fluxes|link|square_roots|sum)$")
    # Twice as quick to compile. Those four inline the kernels' code, and test it as it is delivered.
    target_compile_options(${name} PRIVATE -O1)
  endif()
  add_test(NAME unit/${name} COMMAND ${name})
  if(name MATCHES "^test_mpi_")
    # These use the public library. Open MPI leaks by design, so leaks are not checked here.
    target_link_libraries(${name} PRIVATE amerta)
    set_tests_properties(unit/${name} PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
  endif()
endforeach()

# system/harness.py preloads it if it is there. ASan must be the first library, so not with that.
if(NOT AMERTA_SANITIZE)
  add_library(nap MODULE nap.c)
  target_compile_definitions(nap PRIVATE _GNU_SOURCE)
  # Otherwise clang-tidy would take its flags, with no include paths, for the fuzzers beside it.
  set_target_properties(nap PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()

function(amerta_test_on_ranks name ranks)
  add_test(NAME unit/${name}_on_${ranks} COMMAND ${MPIEXEC_EXECUTABLE} --allow-run-as-root
           --oversubscribe --mca mpi_yield_when_idle 1 -np ${ranks} $<TARGET_FILE:${name}>)
  set_tests_properties(unit/${name}_on_${ranks} PROPERTIES TIMEOUT 400
                       ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
endfunction()
amerta_test_on_ranks(test_mpi_traffic 3)
amerta_test_on_ranks(test_mpi_traffic 16)
amerta_test_on_ranks(test_mpi_late_rank 2)
amerta_test_on_ranks(test_mpi_skipping 3)
# It starts three threads, however few the cores.
set_property(TEST unit/test_mpi_skipping unit/test_mpi_skipping_on_3 APPEND PROPERTY ENVIRONMENT
             OMP_WAIT_POLICY=passive)

# Each system/test_*.py runs the built programs from outside.
file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
foreach(source ${system_tests})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME system/${name}
           COMMAND ${AMERTA_TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${source}
                   --basetemp ${CMAKE_CURRENT_BINARY_DIR}/scratch_${name})
  set_tests_properties(system/${name} PROPERTIES TIMEOUT 1800 SKIP_RETURN_CODE 77
    ENVIRONMENT "AMERTA_BUILD=${PROJECT_BINARY_DIR};AMERTA_SANITIZE=$<BOOL:${AMERTA_SANITIZE}>")
  # NumPy's idle threads would spin for a tenth of a second in every Python that a test starts.
  set_property(TEST system/${name} APPEND PROPERTY ENVIRONMENT OPENBLAS_NUM_THREADS=1)
endforeach()

# The longest start first.
foreach(name floodplain_laws packages same_bits restart plot steady channels laws)
  set_tests_properties(system/test_${name} PROPERTIES COST 60)
endforeach()

# Its jobs are bound to cores, and cannot move out of another test's way. It goes first, so that no
# core stands idle while it waits for a second.
set_tests_properties(system/test_slurm PROPERTIES PROCESSORS 2 COST 1000)

if(AMERTA_SANITIZE)
  # The sanitisers watch our C code, so this build leaves out the tests that reach no more of it
  # than the others do. The plain build runs them all. Single tests on 16 or 64 ranks are left out
  # by a mark in system/harness.py, and the fuzzers have sanitisers of their own in the plain build.
  foreach(name
      slurm                                        # the job scripts, under a scheduler
      packages                                     # builds a copy of its own
      plot plot_figures plot_report plot_thinning  # the Python that draws
      paper                                        # test_analyze runs the same four cases
      floodplain_laws                              # test_floodplains reaches the same code
      conventions                                  # other programs that read our files
      layers)                                      # reads the source and runs nothing
    set_tests_properties(system/test_${name} PROPERTIES DISABLED ON)
  endforeach()
  # Parts of these spend their time on fine grids, to measure an error or a speed.
  # The other parts run the same solver on coarse ones.
  function(amerta_select name words)
    set_property(TEST system/test_${name} APPEND PROPERTY ENVIRONMENT "PYTEST_ADDOPTS=-k '${words}'")
  endfunction()
  amerta_select(channels "terrain or thacker or (lake and wall)")
  amerta_select(hancock "not converges and not second_order")
  amerta_select(steady "not small_front and not roll and not 20000 and not random_survey")
  amerta_select(sweep "not richardson and not converges and not bench_reports")
  # One random river of each form reaches a law's code; more rivers only test the mathematics.
  set_property(TEST system/test_laws APPEND PROPERTY ENVIRONMENT AMERTA_TRIALS=1)
else()
  add_subdirectory(fuzz)
endif()
