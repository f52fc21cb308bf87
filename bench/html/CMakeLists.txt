target_sources(weft_tools PRIVATE charts.cpp drawing.cpp page.cpp scale.cpp text.cpp)
