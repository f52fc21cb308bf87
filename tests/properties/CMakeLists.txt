add_library(weft_trial OBJECT trial.cpp)
weft_configure_target(weft_trial)
target_link_libraries(weft_trial PUBLIC weft::weft)

weft_add_test(properties_test SOURCES random_models_test.cpp LIBRARIES weft_trial TIMEOUT 120)
