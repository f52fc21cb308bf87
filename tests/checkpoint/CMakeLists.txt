weft_add_test(checkpoint_test SERIAL BRIEF SOURCES
  container_order_test.cpp damage_test.cpp files_test.cpp format_test.cpp resuming_test.cpp savable_test.cpp
  values_test.cpp)
target_compile_definitions(checkpoint_test PRIVATE CHECKPOINT_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")

# Built only on request, and with the reader's own sources, which need the fuzzer's instrumentation.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  weft_find_sources(reader_sources checkpoint)
  list(TRANSFORM reader_sources PREPEND ${PROJECT_SOURCE_DIR}/)
  add_library(fuzzed_checkpoints OBJECT EXCLUDE_FROM_ALL ${reader_sources})
  set_target_properties(fuzzed_checkpoints PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_COMPILE_COMMANDS OFF)
  target_compile_options(fuzzed_checkpoints PUBLIC -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_link_options(fuzzed_checkpoints PUBLIC -fsanitize=fuzzer,address,undefined)
  target_link_libraries(fuzzed_checkpoints PUBLIC weft::weft PRIVATE weft::xxhash)

  add_executable(checkpoint_fuzzer EXCLUDE_FROM_ALL checkpoint_fuzzer.cpp)
  target_link_libraries(checkpoint_fuzzer PRIVATE fuzzed_checkpoints)
endif()
