target_sources(weft_tools PRIVATE edge_list.cpp graph.cpp near_miss.cpp)
