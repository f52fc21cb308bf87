weft_add_test(base_test SERIAL SOURCES enumerators_test.cpp)
