target_sources(weft_tools PRIVATE
  csv_writer.cpp engine_options.cpp graph_options.cpp model.cpp option.cpp output_file.cpp phold_description.cpp pooling.cpp
  replicated.cpp report.cpp syntax.cpp value.cpp)
target_sources(weft_tools PRIVATE epidemic_description.cpp graph_placer.cpp lookahead.cpp queueing_description.cpp)
target_link_libraries(weft_tools PRIVATE nlohmann_json::nlohmann_json)
target_sources(weft_tools PRIVATE calibration.cpp)
add_subdirectory(baseline)
add_subdirectory(report)
add_subdirectory(html)
add_subdirectory(presets)
add_subdirectory(study)
