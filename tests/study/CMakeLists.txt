weft_add_test(study_test BRIEF
  SOURCES benchmark_test.cpp journal_test.cpp measurement_test.cpp petri/net_test.cpp petri/time_warp_test.cpp
          prediction_test.cpp sweep_test.cpp value_list_test.cpp weak_scaling_test.cpp
  LIBRARIES weft::tools)
