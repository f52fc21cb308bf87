target_sources(weft_tools PRIVATE graph.cpp near_miss.cpp node_names.cpp)
add_subdirectory(input)

target_sources(weft_tools PRIVATE partition.cpp queueing/network_file.cpp queueing/traffic.cpp)
target_link_libraries(weft_tools PRIVATE tomlplusplus::tomlplusplus)
if(WEFT_HAS_METIS)
  target_link_libraries(weft_tools PRIVATE weft::metis)
endif()
