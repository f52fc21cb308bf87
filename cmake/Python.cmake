# weft::python, which every Python module of a model links, and the package's own module. pyproject.toml turns this on.

if(NOT WEFT_BUILD_TOOLS)
  message(FATAL_ERROR "WEFT_BUILD_PYTHON needs WEFT_BUILD_TOOLS")
endif()

# The library includes no header of Python or pybind11, so a module may use any version of those.
weft_find_sources(bridge_sources python/bridge)
add_library(weft_python STATIC ${bridge_sources})
add_library(weft::python ALIAS weft_python)
weft_configure_target(weft_python)
weft_merge_folders(weft_python)
target_compile_options(weft_python PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(weft_python PUBLIC weft::tools)
# Each module keeps its copy of Weft to itself, so that modules built with different versions can be loaded together.
target_link_options(weft_python INTERFACE LINKER:--exclude-libs,ALL)

if(SKBUILD)
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 2.10 CONFIG REQUIRED)
  pybind11_add_module(weft_python_core NO_EXTRAS python/core.cpp)
  weft_configure_target(weft_python_core)
  target_compile_options(weft_python_core PRIVATE $<$<CONFIG:Release>:-O2>)
  target_link_libraries(weft_python_core PRIVATE weft_version weft::python)
  set_target_properties(weft_python_core PROPERTIES OUTPUT_NAME _core)
endif()
