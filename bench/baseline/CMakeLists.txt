add_executable(weft_baseline EXCLUDE_FROM_ALL main.cpp)
weft_configure_target(weft_baseline)
target_compile_features(weft_baseline PRIVATE cxx_std_20)
# It is never installed, so it can be optimised for this machine's processor.
target_compile_options(weft_baseline PRIVATE -march=native)
target_link_libraries(weft_baseline PRIVATE weft::pcg)
set_target_properties(weft_baseline PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
