weft_add_test(models_test SOURCES edge_list_test.cpp LIBRARIES weft::tools)
