# Only configures: FetchContent calls add_subdirectory too, and its test builds the result.
include(${CMAKE_CURRENT_LIST_DIR}/steps.cmake)

configure_outside(-DFROM_FOLDER=${SOURCE} ${engine_only})
compile_command(unity_affinity_cxx.cxx engine)
expect_match("${engine}" " -O3 ")
compile_command(ring.cpp model)
expect_match("${model}" "-ffp-contract=off")
if(model MATCHES " -O| -W|NDEBUG")
  message(FATAL_ERROR "Weft's own flags reached its host: ${model}")
endif()
