target_sources(weft_report PRIVATE charts.cpp drawing.cpp page.cpp scale.cpp text.cpp)
