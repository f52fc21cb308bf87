target_sources(weft_front PRIVATE charts.cpp drawing.cpp page.cpp scale.cpp text.cpp)
