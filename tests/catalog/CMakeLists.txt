weft_add_test(catalog_test SERIAL BRIEF SOURCES options_test.cpp partition_test.cpp pooling_test.cpp LIBRARIES weft::tools)
