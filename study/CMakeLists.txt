target_sources(weft_front PRIVATE
  costs.cpp facts.cpp journal.cpp plan.cpp result_files.cpp results.cpp stored_result.cpp sweep.cpp value_list.cpp)
set_property(SOURCE facts.cpp TARGET_DIRECTORY weft_front PROPERTY COMPILE_DEFINITIONS
  WEFT_BUILD_VERSION="${PROJECT_VERSION}"
  WEFT_BUILD_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  WEFT_BUILD_TYPE="$<CONFIG>")
