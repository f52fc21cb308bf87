target_sources(weft_tools PRIVATE graph.cpp near_miss.cpp node_names.cpp partition.cpp)
target_sources(weft_front PRIVATE queueing/network_file.cpp queueing/traffic.cpp)
add_subdirectory(input)
