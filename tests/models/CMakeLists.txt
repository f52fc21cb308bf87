weft_add_test(simulations_test
  SOURCES epidemic_test.cpp network_file_test.cpp queueing_test.cpp queueing_theory_test.cpp
  LIBRARIES weft::tools)
target_compile_definitions(simulations_test PRIVATE WEFT_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
