weft_add_test(graphs_test
  SOURCES dialects_test.cpp edge_list_test.cpp matrix_market_test.cpp refusals_test.cpp text_file_test.cpp
  LIBRARIES weft::tools ZLIB::ZLIB)

# Built only on request, and with the reader's own sources, which need the fuzzer's instrumentation.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  get_target_property(reader_sources weft_tools SOURCES)
  list(FILTER reader_sources INCLUDE REGEX "/models/(input/[a-z_]+|graph|near_miss|node_names)[.]cpp$")
  add_library(fuzzed_reader OBJECT EXCLUDE_FROM_ALL ${reader_sources})
  set_target_properties(fuzzed_reader PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_COMPILE_COMMANDS OFF)
  target_include_directories(fuzzed_reader PUBLIC ${WEFT_INCLUDE_ROOT})
  target_compile_features(fuzzed_reader PUBLIC cxx_std_20)
  target_compile_definitions(fuzzed_reader PUBLIC _GLIBCXX_ASSERTIONS)
  target_compile_options(fuzzed_reader PUBLIC -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_link_options(fuzzed_reader PUBLIC -fsanitize=fuzzer,address,undefined)
  target_link_libraries(fuzzed_reader PUBLIC fmt::fmt ZLIB::ZLIB)

  add_executable(graph_fuzzer EXCLUDE_FROM_ALL graph_fuzzer.cpp)
  target_link_libraries(graph_fuzzer PRIVATE fuzzed_reader)
endif()
