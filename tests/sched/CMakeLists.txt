weft_add_test(sched_test SOURCES
  backoff_test.cpp state_saving_tuner_test.cpp clock_tree_test.cpp halts_test.cpp inbox_test.cpp lp_array_test.cpp
  outbox_test.cpp owners_test.cpp pages_test.cpp pending_set_test.cpp periodic_saving_test.cpp ring_test.cpp
  purge_test.cpp reallocation_test.cpp saved_value_test.cpp timed_choice_test.cpp timeline_test.cpp
  timer_table_test.cpp virtual_memory_test.cpp)
