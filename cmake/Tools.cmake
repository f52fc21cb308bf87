# Everything above the engine is one library. Its folders add their sources to weft_tools, or, if they neither
# handle events nor read large files, to weft_front.

set(libraries fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus ZLIB::ZLIB)

add_library(weft_front OBJECT)
weft_configure_target(weft_front)
weft_optimise_lightly(weft_front)
target_link_libraries(weft_front PRIVATE weft::weft CLI11::CLI11 ${libraries})

add_library(weft_tools STATIC $<TARGET_OBJECTS:weft_front>)
add_library(weft::tools ALIAS weft_tools)
weft_configure_target(weft_tools)
target_link_libraries(weft_tools PUBLIC weft::weft PRIVATE ${libraries})
if(WEFT_HAS_METIS)
  target_link_libraries(weft_tools PRIVATE weft::metis)
endif()

foreach(folder ${WEFT_TOOL_FOLDERS})
  add_subdirectory(${folder})
endforeach()
weft_merge_folders(weft_front)
weft_merge_folders(weft_tools)
