# Only the first file starts threads.
set(sources simulation_test.cpp)
if(NOT WEFT_SANITIZE STREQUAL thread)
  list(APPEND sources lifetime_test.cpp resource_queue_test.cpp resources_test.cpp stores_test.cpp theory_test.cpp
                      waits_test.cpp)
endif()
weft_add_test(process_test BRIEF SOURCES ${sources})
