weft_add_test(ranks_test BRIEF SOURCES failures_test.cpp results_test.cpp)
