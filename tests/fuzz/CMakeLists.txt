# libFuzzer targets for the parsers. They need clang, whichever compiler builds the rest, so they
# are compiled apart from it. For a longer search, run in this folder:
#   BUILD/tests/fuzz/fuzz_case -max_total_time=600 -dict=words.dict "$(mktemp -d)" seeds
find_program(AMERTA_FUZZ_COMPILER clang DOC "A clang with libFuzzer, for the tests of the parsers")
if(NOT AMERTA_FUZZ_COMPILER)
  return()
endif()

# Without PIE, because the ASan of older clangs fails at random on kernels with wide ASLR.
set(compile_flags -std=c11 -D_GNU_SOURCE -O1 -g -fno-pie -fno-sanitize-recover=all
                  -fsanitize=fuzzer,address,undefined,float-cast-overflow)
set(flags ${compile_flags} -no-pie)

if(NOT DEFINED AMERTA_FUZZER_MISSING)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/probe.c "int LLVMFuzzerTestOneInput(void) { return 0; }\n")
  execute_process(COMMAND ${AMERTA_FUZZ_COMPILER} ${flags} probe.c -o probe
                  WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
                  RESULT_VARIABLE failure OUTPUT_QUIET ERROR_QUIET)
  set(AMERTA_FUZZER_MISSING ${failure} CACHE INTERNAL "")
endif()
if(NOT AMERTA_FUZZER_MISSING EQUAL 0)
  message(STATUS "${AMERTA_FUZZ_COMPILER} has no libFuzzer: the parsers will not be fuzzed")
  return()
endif()

set(src ${PROJECT_SOURCE_DIR}/src)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${src}/input/*.c ${src}/case/*.c ${src}/base/*.c)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${src}/input/*.h ${src}/case/*.h ${src}/base/*.h
     ${src}/numerics/*.h ${src}/analysis/map/*.h *.h)
file(GLOB numerics_sources CONFIGURE_DEPENDS ${src}/numerics/section/*.c
     ${src}/numerics/structure/*.c ${src}/numerics/statistics/*.c ${src}/analysis/map/*.c)
list(APPEND sources ${src}/numerics/polyline.c ${numerics_sources}
     ${PROJECT_BINARY_DIR}/src/case/builtin.c)

# Each source is compiled once, for all the fuzzers.
set(objects)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  set(object ${CMAKE_CURRENT_BINARY_DIR}/${name}.o)
  add_custom_command(OUTPUT ${object} DEPENDS ${source} ${headers} VERBATIM
    COMMAND ${AMERTA_FUZZ_COMPILER} ${compile_flags} -I${src} -c ${source} -o ${object})
  list(APPEND objects ${object})
endforeach()
add_custom_target(fuzz_objects DEPENDS ${objects})

foreach(name fuzz_case fuzz_table)
  set(main ${CMAKE_CURRENT_SOURCE_DIR}/${name}.c)
  set(program ${CMAKE_CURRENT_BINARY_DIR}/${name})
  add_custom_command(OUTPUT ${program} DEPENDS ${main} ${objects} ${headers} VERBATIM
    COMMAND ${AMERTA_FUZZ_COMPILER} ${flags} -I${src} ${main} ${objects} -lm -o ${program})
  add_custom_target(build_${name} ALL DEPENDS ${program})
  add_dependencies(build_${name} fuzz_objects)

  # Given as single files rather than as a folder, the seeds are never written to.
  file(GLOB seeds CONFIGURE_DEPENDS seeds/*)
  list(JOIN seeds "," seeds)
  add_test(NAME fuzz/${name}
           COMMAND ${program} -seed=1 -max_total_time=5 -max_len=2048 -timeout=20 -verbosity=0
                   -dict=${CMAKE_CURRENT_SOURCE_DIR}/words.dict -seed_inputs=${seeds})
endforeach()

add_subdirectory(survey)
add_subdirectory(import)
