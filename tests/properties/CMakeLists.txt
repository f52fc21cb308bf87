add_library(weft_trial OBJECT trial.cpp)
weft_configure_target(weft_trial)
target_link_libraries(weft_trial PUBLIC weft::weft)

weft_add_test(properties_test SOURCES random_models_test.cpp LIBRARIES weft_trial TIMEOUT 120)

add_executable(weft_soak soak.cpp)
weft_configure_target(weft_soak)
target_link_libraries(weft_soak PRIVATE weft_trial)
set_target_properties(weft_soak PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
