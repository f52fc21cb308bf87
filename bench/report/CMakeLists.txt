# The pages and the presets are many small files with the same headers, and none is hot, so they are compiled as one.
add_library(weft_report OBJECT block_net.cpp finding.cpp plot.cpp quantities.cpp study_report.cpp tables.cpp)
weft_configure_target(weft_report)
target_compile_options(weft_report PRIVATE $<$<CONFIG:Release>:-O1>)
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set_target_properties(weft_report PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
target_link_libraries(weft_report PRIVATE weft::weft fmt::fmt)
target_sources(weft_tools PRIVATE $<TARGET_OBJECTS:weft_report>)
