cmake_minimum_required(VERSION 3.18)
project(amerta VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "Parallel solver for the one-dimensional Saint-Venant equations")

option(AMERTA_WERROR "Treat compiler warnings as errors" OFF)
option(AMERTA_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(AMERTA_TESTS "Build the tests (needs cmocka and pytest)" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Libraries from modules or CMAKE_PREFIX_PATH are then found without LD_LIBRARY_PATH once installed.
if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()

# The same bits at every vector width need each operation rounded as written: no fused
# multiply-add and no reassociation, whatever CFLAGS say.
add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
                    -Wmissing-prototypes -Wvla $<$<BOOL:${AMERTA_WERROR}>:-Werror>)
if(AMERTA_SANITIZE)
  # With -O3 -g, the instrumented code takes nearly three times as long to compile.
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -O1 -g1 -UNDEBUG)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(tools/cmake/Dependencies.cmake)
add_subdirectory(src)
add_subdirectory(tools/plot)
include(tools/cmake/Install.cmake)

if(AMERTA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
