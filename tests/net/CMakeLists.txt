weft_add_test(net_test BRIEF SOURCES ranks_test.cpp)
