# Everything above the engine is one library. models/, bench/ and cli/ add their sources to it.
add_library(weft_tools STATIC payload.cpp spin.cpp)
add_library(weft::tools ALIAS weft_tools)
weft_configure_target(weft_tools)
target_link_libraries(weft_tools PUBLIC weft::weft PRIVATE fmt::fmt)
