weft_add_test(cli_test BRIEF
  SOURCES application_test.cpp checkpoints_test.cpp command_line_test.cpp debugging_test.cpp experiment_test.cpp
          explain_test.cpp growing_file_test.cpp hosting_test.cpp models_test.cpp petri_test.cpp processes_test.cpp
          records_test.cpp replications_test.cpp study_test.cpp synchronisation_test.cpp terminal/text_test.cpp
          ../support/process.cpp
  LIBRARIES weft::tools nlohmann_json::nlohmann_json)
target_compile_definitions(cli_test PRIVATE
  WEFT_PROGRAM="$<TARGET_FILE:weft_cli>"
  COUNTDOWN_PROGRAM="$<TARGET_FILE:countdown>"
  PARCELS_PROGRAM="$<TARGET_FILE:parcels>"
  WEFT_VERSION="${PROJECT_VERSION}")
add_dependencies(cli_test weft_cli countdown parcels)
