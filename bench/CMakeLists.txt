target_sources(weft_tools PRIVATE
  calibration.cpp csv_writer.cpp epidemic_description.cpp phold_description.cpp queueing_description.cpp)
# The compiler inlines less in a large file, so each model is compiled by itself, as a user's would be.
set_property(SOURCE calibration.cpp epidemic_description.cpp phold_description.cpp queueing_description.cpp
             TARGET_DIRECTORY weft_tools PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
target_sources(weft_front PRIVATE
  engine_options.cpp graph_options.cpp graph_placer.cpp lookahead.cpp model.cpp option.cpp output_file.cpp pooling.cpp
  replicated.cpp report.cpp syntax.cpp value.cpp)

foreach(folder baseline html presets report study)
  add_subdirectory(${folder})
endforeach()
