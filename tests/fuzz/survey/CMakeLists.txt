# The survey readers, and the tables built from what they accept. For a longer search, run here:
#   BUILD/tests/fuzz/survey/fuzz_survey -max_total_time=600 -dict=survey.dict "$(mktemp -d)" seeds
set(main ${CMAKE_CURRENT_SOURCE_DIR}/fuzz_survey.c)
set(program ${CMAKE_CURRENT_BINARY_DIR}/fuzz_survey)
add_custom_command(OUTPUT ${program} DEPENDS ${main} ${objects} ${headers} VERBATIM
  COMMAND ${AMERTA_FUZZ_COMPILER} ${flags} -I${src} ${main} ${objects} -lm -o ${program})
add_custom_target(build_fuzz_survey ALL DEPENDS ${program})
add_dependencies(build_fuzz_survey fuzz_objects)

file(GLOB seeds CONFIGURE_DEPENDS seeds/*)
list(JOIN seeds "," seeds)
add_test(NAME fuzz/fuzz_survey
         COMMAND ${program} -seed=1 -max_total_time=5 -max_len=4096 -timeout=20 -verbosity=0
                 -dict=${CMAKE_CURRENT_SOURCE_DIR}/survey.dict -seed_inputs=${seeds})
