# These small files include the same headers and call each other for every line, so they are compiled as one.
add_library(weft_input OBJECT
  byte_source.cpp columns.cpp delimiter.cpp doubts.cpp edge_list.cpp encoding.cpp input_error.cpp layout.cpp
  line_reader.cpp matrix_market.cpp node_table.cpp opening.cpp read_graph.cpp row.cpp text_file.cpp weights.cpp)
weft_configure_target(weft_input)
set_target_properties(weft_input PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(weft_input PRIVATE weft::weft fmt::fmt ZLIB::ZLIB)

target_sources(weft_tools PRIVATE $<TARGET_OBJECTS:weft_input>)
target_link_libraries(weft_tools PRIVATE ZLIB::ZLIB)
