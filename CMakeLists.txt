cmake_minimum_required(VERSION 3.22)
project(weft VERSION 0.1.0 DESCRIPTION "Shared-memory parallel discrete-event simulation" LANGUAGES CXX)

include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)

add_library(weft STATIC)
add_library(weft::weft ALIAS weft)
weft_configure_target(weft)
target_compile_features(weft PUBLIC cxx_std_20)
target_include_directories(weft PUBLIC $<BUILD_INTERFACE:${WEFT_INCLUDE_ROOT}>)
target_link_libraries(weft PUBLIC Threads::Threads)

add_subdirectory(affinity)
add_subdirectory(gvt)
add_subdirectory(sched)
add_subdirectory(runtime)
