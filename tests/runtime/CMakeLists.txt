weft_add_test(scenario_test SOURCES
  bad_input_test.cpp
  changing_test.cpp
  check_test.cpp
  choosing_test.cpp
  conservative_test.cpp
  control_test.cpp
  ending_test.cpp
  halting_test.cpp
  hosting_test.cpp
  memory_test.cpp
  order_test.cpp
  replications_test.cpp
  throttle_test.cpp
  time_warp_test.cpp
  timer_test.cpp)
weft_add_test(any_type_test SOURCES any_type_test.cpp)
weft_add_test(tuning_test SOURCES tuning/dealer_test.cpp tuning/logbook_test.cpp tuning/tuner_test.cpp)
weft_add_test(random_test
  SOURCES random/arguments_test.cpp random/continuous_test.cpp random/discrete_test.cpp random/streams_test.cpp)
add_subdirectory(diagnostics)
