weft_add_test(random_test SOURCES arguments_test.cpp continuous_test.cpp discrete_test.cpp streams_test.cpp)
