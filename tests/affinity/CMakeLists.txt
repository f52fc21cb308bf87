weft_add_test(affinity_test BRIEF
  SOURCES contention_test.cpp cores_test.cpp cpu_order_test.cpp cpu_sets_test.cpp limits_test.cpp recent_figure_test.cpp
          run_delay_test.cpp shares_test.cpp this_process_test.cpp
  LIBRARIES PkgConfig::weft_hwloc)
