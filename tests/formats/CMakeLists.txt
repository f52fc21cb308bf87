weft_add_test(formats_test SERIAL BRIEF
  SOURCES graph/column_guess_test.cpp graph/declared_formats_test.cpp graph/xml_formats_test.cpp
          graph/dialects_test.cpp graph/edge_list_test.cpp graph/matrix_market_test.cpp graph/refusals_test.cpp
          json/value_test.cpp output/csv_writer_test.cpp output/output_file_test.cpp text/text_file_test.cpp
          text/toml_depth_test.cpp
  LIBRARIES weft::tools ZLIB::ZLIB)

# Built only on request, and with the reader's own sources, which need the fuzzer's instrumentation.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  weft_find_sources(reader_sources formats/text formats/graph)
  list(TRANSFORM reader_sources PREPEND ${PROJECT_SOURCE_DIR}/)
  add_library(fuzzed_reader OBJECT EXCLUDE_FROM_ALL ${reader_sources})
  set_target_properties(fuzzed_reader PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_COMPILE_COMMANDS OFF)
  target_include_directories(fuzzed_reader PUBLIC ${PROJECT_SOURCE_DIR}/include)
  target_compile_features(fuzzed_reader PUBLIC cxx_std_20)
  target_compile_definitions(fuzzed_reader PUBLIC _GLIBCXX_ASSERTIONS)
  target_compile_options(fuzzed_reader PUBLIC -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_link_options(fuzzed_reader PUBLIC -fsanitize=fuzzer,address,undefined)
  target_link_libraries(fuzzed_reader PUBLIC EXPAT::EXPAT fmt::fmt ZLIB::ZLIB)

  add_executable(graph_fuzzer EXCLUDE_FROM_ALL graph/graph_fuzzer.cpp)
  target_link_libraries(graph_fuzzer PRIVATE fuzzed_reader)
endif()
