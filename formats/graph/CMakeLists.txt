target_sources(weft_tools PRIVATE
  byte_source.cpp columns.cpp delimiter.cpp doubts.cpp edge_list.cpp encoding.cpp input_error.cpp layout.cpp
  line_reader.cpp matrix_market.cpp node_table.cpp opening.cpp read_graph.cpp row.cpp text_file.cpp weights.cpp)
