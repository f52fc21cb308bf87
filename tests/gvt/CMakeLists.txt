weft_add_test(gvt_test SOURCES barrier_test.cpp schedules_test.cpp)
