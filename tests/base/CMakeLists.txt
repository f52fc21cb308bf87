weft_add_test(base_test SOURCES enumerators_test.cpp)
