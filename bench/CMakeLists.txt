target_sources(weft_tools PRIVATE
  engine_options.cpp model.cpp option.cpp phold_description.cpp report.cpp syntax.cpp value.cpp)
target_link_libraries(weft_tools PRIVATE nlohmann_json::nlohmann_json)
