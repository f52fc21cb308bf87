weft_add_test(scenario_test SOURCES
  bad_input_test.cpp
  ending_test.cpp
  hosting_test.cpp
  order_test.cpp
  time_warp_test.cpp)
