target_sources(weft_tools PRIVATE read_graph.cpp)
