target_sources(weft_tools PRIVATE payload.cpp spin.cpp)
