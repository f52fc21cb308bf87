set(sources charts_test.cpp figures_test.cpp preset_figures_test.cpp presets_test.cpp stored_test.cpp
            study_report_test.cpp)
if(NOT WEFT_SANITIZE)
  list(APPEND sources browser_test.cpp)
endif()
weft_add_test(report_test SERIAL BRIEF SOURCES ${sources} LIBRARIES weft::tools TIMEOUT 120)
