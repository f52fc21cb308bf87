target_sources(weft_tools PRIVATE graph.cpp near_miss.cpp node_names.cpp)
add_subdirectory(input)
