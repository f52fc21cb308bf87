# The files that share the scripted model are compiled as one, so that its simulation is compiled once.
weft_add_test(scenario_test SOURCES
  bad_input_test.cpp
  ending_test.cpp
  hosting_test.cpp
  order_test.cpp
  time_warp_test.cpp)
set_target_properties(scenario_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
