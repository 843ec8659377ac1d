cmake_minimum_required(VERSION 3.18)
project(hump LANGUAGES C)

find_package(amerta 1.0 REQUIRED)
add_executable(hump hump.c)
target_link_libraries(hump PRIVATE amerta::amerta m)
