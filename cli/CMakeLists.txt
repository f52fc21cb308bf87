target_sources(weft_tools PRIVATE
  arguments.cpp command_line.cpp interrupt_guard.cpp nulls.cpp progress_line.cpp run.cpp summary.cpp topology_text.cpp
  units.cpp)
target_sources(weft_tools PRIVATE results_text.cpp)
target_sources(weft_tools PRIVATE
  application_support.cpp shell_text.cpp study_command.cpp study_table.cpp sweep_options.cpp)
target_link_libraries(weft_tools PRIVATE $<BUILD_INTERFACE:CLI11::CLI11>)

add_executable(weft_cli main.cpp)
weft_configure_target(weft_cli)
target_compile_definitions(weft_cli PRIVATE WEFT_VERSION="${PROJECT_VERSION}")
target_link_libraries(weft_cli PRIVATE weft::tools)
set_target_properties(weft_cli PROPERTIES OUTPUT_NAME weft RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
