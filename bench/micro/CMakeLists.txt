add_executable(weft_micro generator.cpp inbox.cpp pending_set.cpp rollback.cpp)
weft_configure_target(weft_micro)
target_link_libraries(weft_micro PRIVATE weft::weft weft::concurrentqueue benchmark::benchmark_main)
set_target_properties(weft_micro PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
