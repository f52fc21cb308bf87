target_sources(weft_front PRIVATE
  engine_options.cpp model.cpp option.cpp pooling.cpp replicated.cpp syntax.cpp value.cpp)

foreach(folder baseline built_in calibration html output presets report study suite)
  add_subdirectory(${folder})
endforeach()
