weft_add_test(graphs_test SOURCES edge_list_test.cpp LIBRARIES weft::tools)
