weft_add_test(sched_test SOURCES inbox_test.cpp owners_test.cpp pending_set_test.cpp)
set_target_properties(sched_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
