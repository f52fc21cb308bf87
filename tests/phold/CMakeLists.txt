weft_add_test(phold_test SOURCES phold_test.cpp LIBRARIES weft::tools)
