# The built-in cases are the files in configs/, compiled in so that there is one copy of each.
set(builtin_cases "")
foreach(name case1_stoker case2_ritter case3_double_rarefaction case4_double_shock)
  set(file ${PROJECT_SOURCE_DIR}/configs/${name}.cfg)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(REPLACE "0x0d," "" bytes "${bytes}") # a checkout with Windows line ends
  string(APPEND builtin_cases "    (const unsigned char[]){${bytes}0},\n")
endforeach()
configure_file(builtin.c.in builtin.c @ONLY)
target_sources(amerta_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/builtin.c)
