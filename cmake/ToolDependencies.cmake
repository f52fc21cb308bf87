# What the models, the studies and the command line need. The engine needs none of it.

macro(weft_find_tool_package package debian_package)
  find_package(${package} QUIET)
  weft_require(${package}_FOUND ${package} ${debian_package} -DWEFT_BUILD_TOOLS=OFF)
  list(APPEND WEFT_TOOL_PACKAGES ${package})
endmacro()

weft_find_tool_package(CLI11 libcli11-dev)
weft_find_tool_package(fmt libfmt-dev)
weft_find_tool_package(nlohmann_json nlohmann-json3-dev)
weft_find_tool_package(tomlplusplus libtomlplusplus-dev)
weft_find_tool_package(ZLIB zlib1g-dev)

option(WEFT_WITH_METIS "Place graph models with METIS, if it is installed" ON)
set(WEFT_HAS_METIS OFF)
if(WEFT_WITH_METIS)
  include(${CMAKE_CURRENT_LIST_DIR}/weft-metis.cmake)
endif()
if(WEFT_WITH_METIS AND TARGET weft::metis)
  set(WEFT_HAS_METIS ON)
else()
  message(STATUS "Weft: building without METIS (Debian: libmetis-dev), so graphs are placed in blocks")
endif()
