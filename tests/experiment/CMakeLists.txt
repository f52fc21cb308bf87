# These share a program with the tests of studies, which saves compiling their common headers again.
target_sources(study_test PRIVATE experiment_test.cpp resuming_test.cpp)
# It makes tens of thousands of runs, of code that the others cover.
if(NOT WEFT_SANITIZE)
  target_sources(study_test PRIVATE coverage_test.cpp)
endif()
