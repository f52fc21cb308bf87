weft_add_test(phold_test BRIEF SOURCES phold_test.cpp LIBRARIES weft::tools)
