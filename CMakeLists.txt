cmake_minimum_required(VERSION 3.22)
project(weft VERSION 0.3.0 DESCRIPTION "Shared-memory parallel discrete-event simulation" LANGUAGES CXX)

include(GNUInstallDirs)
include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Headers.cmake)

weft_find_sources(engine_sources ${WEFT_ENGINE_FOLDERS})
add_library(weft STATIC ${engine_sources})
add_library(weft::weft ALIAS weft)
weft_configure_target(weft)
weft_merge_folders(weft)
target_compile_features(weft PUBLIC cxx_std_20)
# Separately inlined copies of a handler must round alike, so none of them may fuse a multiply and an add.
target_compile_options(weft PUBLIC $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>)
target_include_directories(weft
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  INTERFACE $<BUILD_INTERFACE:${WEFT_HEADER_DIR}/links> $<BUILD_INTERFACE:${WEFT_HEADER_DIR}/moved_engine>)
target_compile_definitions(weft PRIVATE $<$<NOT:$<BOOL:${WEFT_HAS_MALLINFO2}>>:WEFT_WITHOUT_MALLINFO2>)
target_link_libraries(weft
  PUBLIC Threads::Threads weft::pcg
  PRIVATE PkgConfig::weft_hwloc TBB::tbb $<BUILD_INTERFACE:weft::concurrentqueue> $<BUILD_INTERFACE:weft::xxhash>)

if(WEFT_BUILD_TOOLS)
  include(cmake/ToolDependencies.cmake)
  include(cmake/Tools.cmake)
endif()

if(WEFT_BUILD_PYTHON)
  include(cmake/Python.cmake)
endif()

if(WEFT_WITH_MPI)
  include(cmake/Mpi.cmake)
endif()

if(WEFT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(examples)
  add_subdirectory(bench/family)
  add_subdirectory(bench/small_models)
  add_subdirectory(bench/control)
  add_subdirectory(bench/processes)
endif()
if(WEFT_BUILD_TESTS AND WEFT_BUILD_MICROBENCHMARKS)
  find_package(benchmark QUIET)
  weft_require(benchmark_FOUND "Google Benchmark" libbenchmark-dev -DWEFT_BUILD_MICROBENCHMARKS=OFF)
  add_subdirectory(bench/micro)
  if(WEFT_BUILD_TOOLS)
    add_subdirectory(bench/scaling)
    add_subdirectory(bench/checkpoint)
  endif()
endif()

if(WEFT_INSTALL)
  include(cmake/Install.cmake)
endif()
if(WEFT_INSTALL AND PROJECT_IS_TOP_LEVEL)
  include(cmake/Packaging.cmake)
endif()
