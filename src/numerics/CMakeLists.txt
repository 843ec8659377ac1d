set(kernels simd/divider_probe.c flat/hancock_flat.c flat/muscl_hllc.c channel/hancock_channel.c)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(REMOVE_ITEM sources ${kernels})
target_sources(amerta_core PRIVATE ${sources})

# -O3 would only copy its long loops, once for each branch within them.
set_source_files_properties(channel/hancock_channel.c PROPERTIES COMPILE_OPTIONS
                            $<$<C_COMPILER_ID:GNU>:-fno-unswitch-loops>)

# Compiles the kernels once more, with the options that follow the name.
function(amerta_vector_set name)
  add_library(kernels_${name} OBJECT ${kernels})
  target_include_directories(kernels_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(kernels_${name} PRIVATE _GNU_SOURCE VECTOR_SET=${name})
  target_compile_options(kernels_${name} PRIVATE ${ARGN})
  target_sources(amerta_core PRIVATE $<TARGET_OBJECTS:kernels_${name}>)
  target_compile_definitions(amerta_core PRIVATE HAVE_${name})
endfunction()

# GCC 12 can crash on SSE2 when that pass merges the masks of two branches.
amerta_vector_set(baseline $<$<C_COMPILER_ID:GNU>:-fno-tree-pre>)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  amerta_vector_set(avx2 -mavx2)
  amerta_vector_set(avx512 -mavx512f -mavx512dq)
endif()
if(AMERTA_TESTS)
  # Eight lanes without intrinsics: tests, on any processor, the width of AVX-512 and the code that
  # other architectures run.
  amerta_vector_set(portable -DAMERTA_PORTABLE_LANES=8 -Wno-psabi -O1 -fno-inline)
endif()
