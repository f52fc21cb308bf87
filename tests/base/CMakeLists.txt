weft_add_test(base_test SERIAL BRIEF SOURCES enumerators_test.cpp owned_bytes_test.cpp replacing_file_test.cpp text_test.cpp)
