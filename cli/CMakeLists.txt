target_sources(weft_front PRIVATE
  application_support.cpp arguments.cpp command_line.cpp interrupt_guard.cpp nulls.cpp progress_line.cpp
  results_text.cpp run.cpp shell_text.cpp study_command.cpp study_table.cpp summary.cpp sweep_options.cpp
  topology_text.cpp units.cpp)

add_executable(weft_cli main.cpp)
weft_configure_target(weft_cli)
target_compile_definitions(weft_cli PRIVATE WEFT_VERSION="${PROJECT_VERSION}")
target_link_libraries(weft_cli PRIVATE weft::tools)
set_target_properties(weft_cli PROPERTIES OUTPUT_NAME weft RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
