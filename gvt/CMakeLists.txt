target_sources(weft PRIVATE algorithm.cpp wait_free.cpp)
