weft_add_test(scenario_test SOURCES
  bad_input_test.cpp
  bursts_test.cpp
  changing_test.cpp
  check_test.cpp
  choosing_test.cpp
  conservative_test.cpp
  control_test.cpp
  ending_test.cpp
  explain_test.cpp
  floating_point_test.cpp
  forking_test.cpp
  global_view_test.cpp
  halting_test.cpp
  hosting_test.cpp
  interrupt_test.cpp
  large_states_test.cpp
  memory_test.cpp
  order_test.cpp
  pending_chains_test.cpp
  records_test.cpp
  replications_test.cpp
  resident_size_test.cpp
  rollback_sources_test.cpp
  scaling_test.cpp
  snapshot_test.cpp
  steering_test.cpp
  threads_test.cpp
  throttle_test.cpp
  time_warp_test.cpp
  timer_test.cpp
  times_test.cpp
  trace_test.cpp
  virtual_tuning_test.cpp)
target_compile_definitions(scenario_test PRIVATE CHECKPOINT_DATA="${PROJECT_SOURCE_DIR}/tests/checkpoint/data")
weft_add_test(any_type_test SOURCES any_type_test.cpp once_test.cpp overloads_test.cpp)
if(NOT WEFT_SANITIZE)  # They have an `operator new` of their own.
  weft_add_test(refused_memory_test SOURCES refused_memory_test.cpp)
endif()
weft_add_test(next_action_test SERIAL BRIEF SOURCES next_action_test.cpp)
weft_add_test(tuning_test SERIAL BRIEF SOURCES
  placement/linear_order_test.cpp placement/partitioner_test.cpp tuning/tuning_log_test.cpp tuning/tuner_test.cpp)
weft_add_test(numbers_test SERIAL SOURCES
  differ_test.cpp measures_test.cpp random/arguments_test.cpp random/continuous_test.cpp random/discrete_test.cpp
  random/streams_test.cpp)
add_subdirectory(diagnostics)
