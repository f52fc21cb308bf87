weft_add_test(bench_test SOURCES options_test.cpp LIBRARIES weft::tools)
