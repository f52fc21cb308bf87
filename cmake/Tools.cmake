# Everything above the engine is one library, and the command is its `main`.

set(libraries EXPAT::EXPAT fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus ZLIB::ZLIB)

# Code that handles events, or reads or writes large files, is optimised fully. The rest, the front end, is not.
weft_find_sources(fast_sources formats/text formats/graph formats/output phold catalog/built_in study/calibration)
list(APPEND fast_sources study/benchmark/benchmark_description.cpp study/benchmark/read_table.cpp)
weft_find_sources(front_sources ${WEFT_TOOL_FOLDERS})
list(REMOVE_ITEM front_sources ${fast_sources} cli/main.cpp cli/mpi_main.cpp)

add_library(weft_front OBJECT ${front_sources})
weft_configure_target(weft_front)
weft_optimise_lightly(weft_front)
weft_merge_folders(weft_front)
target_link_libraries(weft_front PRIVATE weft::weft CLI11::CLI11 ${libraries})
# Results record the flags that affect the code. Any other flag, and any with a path in it, is left out.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
separate_arguments(flags UNIX_COMMAND "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}")
if(WEFT_SANITIZE)
  list(APPEND flags -fsanitize=${WEFT_SANITIZE})
endif()
list(FILTER flags INCLUDE REGEX "^-[DOfgm][-A-Za-z0-9_=,.+]*$")
list(JOIN flags " " flags)
set_property(SOURCE study/facts.cpp PROPERTY COMPILE_DEFINITIONS
  WEFT_BUILD_VERSION="${PROJECT_VERSION}"
  WEFT_BUILD_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  WEFT_BUILD_FLAGS="${flags}"
  WEFT_BUILD_TYPE="$<CONFIG>")

add_library(weft_tools STATIC ${fast_sources} $<TARGET_OBJECTS:weft_front>)
add_library(weft::tools ALIAS weft_tools)
weft_configure_target(weft_tools)
weft_merge_folders(weft_tools)
target_include_directories(weft_tools INTERFACE $<BUILD_INTERFACE:${WEFT_HEADER_DIR}/moved_tools>)
target_link_libraries(weft_tools PUBLIC weft::weft PRIVATE ${libraries})
if(WEFT_HAS_METIS)
  target_link_libraries(weft_tools PRIVATE weft::metis)
endif()
# The compiler inlines less in a large file, so each model is compiled by itself, as a user's would be.
list(FILTER fast_sources INCLUDE REGEX "_description[.]cpp$")
set_property(SOURCE ${fast_sources} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)

# A new commit recompiles only this file, and relinks only the commands.
set(version_source ${PROJECT_BINARY_DIR}/version.cpp)
add_custom_target(weft_write_version BYPRODUCTS ${version_source} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${version_source}
          -P ${CMAKE_CURRENT_LIST_DIR}/WriteVersion.cmake
  COMMENT "Reading the commit")
add_library(weft_version OBJECT ${version_source})
weft_configure_target(weft_version)
add_dependencies(weft_version weft_write_version)

add_executable(weft_cli cli/main.cpp)
weft_configure_target(weft_cli)
target_link_libraries(weft_cli PRIVATE weft_version weft::tools)
set_target_properties(weft_cli PROPERTIES OUTPUT_NAME weft)

add_subdirectory(bench/baseline)
add_subdirectory(bench/delay_line)
add_subdirectory(bench/suite)
