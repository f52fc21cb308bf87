add_executable(weft_suite EXCLUDE_FROM_ALL main.cpp)
weft_configure_target(weft_suite)
target_link_libraries(weft_suite PRIVATE weft::tools)
set_target_properties(weft_suite PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
