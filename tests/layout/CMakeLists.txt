if(WEFT_SANITIZE)
  return()
endif()

add_test(NAME Layout.EveryIncludeCanBeFollowedAndPointsDown COMMAND ${PROJECT_SOURCE_DIR}/scripts/check-includes)
set_tests_properties(Layout.EveryIncludeCanBeFollowedAndPointsDown PROPERTIES TIMEOUT 60)

# In a tree of two files, `file` includes `header` as `spelling`. The check must fail, and say `expected`.
function(weft_add_refused_include name file header spelling expected)
  add_test(NAME Layout.${name} COMMAND ${CMAKE_COMMAND}
    -DSOURCE=${PROJECT_SOURCE_DIR} -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${name} -DFILE=${file} -DHEADER=${header}
    -DSPELLING=${spelling} -DEXPECTED=${expected} -P ${CMAKE_CURRENT_SOURCE_DIR}/expect_refusal.cmake)
  set_tests_properties(Layout.${name} PROPERTIES TIMEOUT 60)
endfunction()

weft_add_refused_include(AnIncludeThatPointsUpIsRefused gvt/a.cpp sched/b.hpp [["../sched/b.hpp"]] "lies above")
weft_add_refused_include(AnIncludeThatPointsUpWithinAFolderIsRefused sched/events/a.cpp sched/b.hpp [["../b.hpp"]]
                         "lies above")
weft_add_refused_include(AModelThatIncludesTheEngineIsRefused models/new/a.cpp sched/b.hpp [["../../sched/b.hpp"]]
                         "does not list")
weft_add_refused_include(APathThatOnlyABuildResolvesIsRefused cli/a.cpp sched/b.hpp <weft/sched/b.hpp> "there is no")
weft_add_refused_include(APathThatInstallingBreaksIsRefused sched/a.hpp include/weft/api/b.hpp
                         [["../include/weft/api/b.hpp"]] "write <weft/api/b.hpp>")
weft_add_refused_include(AFolderWithoutARowIsRefused new/a.cpp base/b.hpp [["../base/b.hpp"]] "has no row")
