add_executable(weft_processes EXCLUDE_FROM_ALL main.cpp)
weft_configure_target(weft_processes)
target_link_libraries(weft_processes PRIVATE weft::weft)
set_target_properties(weft_processes PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
