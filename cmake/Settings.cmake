# Build options, and the compiler settings that every target of the project shares.

option(WEFT_BUILD_TOOLS "Build the models, the studies and the command line" ${PROJECT_IS_TOP_LEVEL})
option(WEFT_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(WEFT_WITH_MPI "Build weft::mpi and weft-mpi, if there is an MPI" ${PROJECT_IS_TOP_LEVEL})
option(WEFT_BUILD_PYTHON "Build weft::python and the module of the Python package" OFF)
option(WEFT_WERROR "Treat compiler warnings as errors" OFF)
set(WEFT_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

set(WEFT_BUILD_TESTS OFF)
if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests and the microbenchmarks" ON)
  option(WEFT_BUILD_MICROBENCHMARKS "Build the microbenchmarks along with the tests" ON)
  set(WEFT_BUILD_TESTS ${BUILD_TESTING})
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# An embedding project that chose no optimisation level still gets an optimised library. Its own targets are left
# as they are.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O")
  add_compile_options(-O3)
  add_compile_definitions(NDEBUG)
  message(STATUS "Weft: no build type is set. Weft is optimised anyway, but the event loop is compiled with your "
                 "model: use -DCMAKE_BUILD_TYPE=Release for full speed.")
endif()

# Sets `result` to the source files in and below the given folders, relative to the project's root.
function(weft_find_sources result)
  string(REGEX REPLACE "[[*?]" "[\\0]" root "${PROJECT_SOURCE_DIR}")
  set(sources "")
  foreach(folder ${ARGN})
    file(GLOB_RECURSE found RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS "${root}/${folder}/[a-z]*.cpp")
    list(APPEND sources ${found})
  endforeach()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

function(weft_configure_target target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${WEFT_WERROR}>:-Werror>)
  # Without this, position-independent code may not inline the functions that it exports.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  if(WEFT_SANITIZE)
    target_compile_options(${target} PRIVATE
      -fsanitize=${WEFT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    # These checks add half to the compile time, and AddressSanitizer finds an access through such a pointer
    # anyway.
    if(WEFT_SANITIZE MATCHES address)
      target_compile_options(${target} PRIVATE -fno-sanitize=null,object-size,pointer-overflow)
    endif()
    target_link_options(${target} PUBLIC -fsanitize=${WEFT_SANITIZE})
  endif()
endfunction()

# Compiles each folder of a target as one file, since parsing the same headers again is most of a small file's time.
# A build that sets CMAKE_UNITY_BUILD, to either value, gets what it asks for.
function(weft_merge_folders target)
  if(DEFINED CMAKE_UNITY_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "[.]cpp$")
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    string(REPLACE / _ group ${folder})
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()

# For code that takes far longer to optimise fully than to run.
function(weft_optimise_lightly target)
  if(WEFT_SANITIZE)
    target_compile_options(${target} PRIVATE -O0)
  else()
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()

# Fails unless the variable `found` is true. An optional fourth argument is the option that builds without the
# library.
function(weft_require found library debian_package)
  if(NOT ${found})
    set(remedy "On Debian: sudo apt-get install ${debian_package}")
    if(ARGN)
      string(APPEND remedy "\nOr build without it: ${ARGN}")
    endif()
    message(FATAL_ERROR "Weft needs ${library}, which was not found.\n${remedy}")
  endif()
endfunction()
