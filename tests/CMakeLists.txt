find_package(GTest CONFIG QUIET)
weft_require(GTest_FOUND GoogleTest "libgtest-dev libgmock-dev" -DBUILD_TESTING=OFF)
include(GoogleTest)

# The tests take far longer to optimise fully than to run.
add_compile_options($<$<CONFIG:Release>:-O1>)
if(WEFT_SANITIZE)
  add_compile_definitions(WEFT_SANITIZED)
endif()

# Parsing GoogleTest is most of the time that a small test file takes to compile, so it is done once.
file(CONFIGURE OUTPUT test_headers.cpp CONTENT "")
add_library(weft_test_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/test_headers.cpp)
weft_configure_target(weft_test_headers)
target_link_libraries(weft_test_headers PRIVATE weft::weft GTest::gmock)
target_precompile_headers(weft_test_headers PRIVATE <gmock/gmock.h> <gtest/gtest.h> <filesystem> <random> <thread>)

# Starting a sanitized program takes longer than most cases do, so each CTest test runs a third of them.
function(weft_add_shards name)
  foreach(shard 0 1 2)
    add_test(NAME ${name}/${shard} COMMAND ${name})
    set_tests_properties(${name}/${shard} PROPERTIES
      TIMEOUT 300 ENVIRONMENT "GTEST_TOTAL_SHARDS=3;GTEST_SHARD_INDEX=${shard}")
  endforeach()
endfunction()

# weft_add_test(name [SERIAL] SOURCES file... [LIBRARIES target...] [TIMEOUT seconds])
# A GoogleTest program, linked with the engine and GoogleMock. Each of its cases is a CTest test.
# A SERIAL one gives ThreadSanitizer nothing that the others do not, and is left out of its builds.
function(weft_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test SERIAL TIMEOUT "SOURCES;LIBRARIES")
  if(NOT test_TIMEOUT)
    set(test_TIMEOUT 60)
  endif()
  add_executable(${name} ${test_SOURCES})
  weft_configure_target(${name})
  # The precompiled header is valid only for code compiled as it was: -fPIC, where a program would get -fPIE.
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
  target_compile_options(${name} PRIVATE -fPIC)
  # A program's files are compiled as one, so that the simulation of a model that they share is compiled once.
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
  target_precompile_headers(${name} REUSE_FROM weft_test_headers)
  target_link_libraries(${name} PRIVATE weft::weft ${test_LIBRARIES} GTest::gmock GTest::gtest_main)
  if(test_SERIAL AND WEFT_SANITIZE STREQUAL thread)
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  elseif(WEFT_SANITIZE)
    weft_add_shards(${name})
  else()
    gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                         PROPERTIES TIMEOUT ${test_TIMEOUT})
  endif()
endfunction()

foreach(folder ${WEFT_ENGINE_FOLDERS} properties layout)
  add_subdirectory(${folder})
endforeach()
if(WEFT_BUILD_TOOLS)
  foreach(folder ${WEFT_TOOL_FOLDERS} release)
    add_subdirectory(${folder})
  endforeach()
endif()
if(WEFT_INSTALL AND NOT WEFT_SANITIZE)
  add_subdirectory(install)
endif()
