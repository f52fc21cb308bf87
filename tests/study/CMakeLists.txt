weft_add_test(study_test
  SOURCES application_test.cpp commands_test.cpp journal_test.cpp prediction_test.cpp sweep_test.cpp
          value_list_test.cpp ../cli/process.cpp
  LIBRARIES weft::tools)
target_compile_definitions(study_test PRIVATE
  WEFT_PROGRAM="$<TARGET_FILE:weft_cli>"
  COUNTDOWN_PROGRAM="$<TARGET_FILE:countdown>")
add_dependencies(study_test weft_cli countdown)
