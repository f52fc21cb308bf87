# What the engine needs.

find_package(Threads REQUIRED)

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(mallinfo2 malloc.h WEFT_HAS_MALLINFO2)

find_package(PkgConfig QUIET)
weft_require(PKG_CONFIG_FOUND pkg-config pkg-config)
pkg_check_modules(weft_hwloc QUIET IMPORTED_TARGET hwloc>=2.5)
weft_require(weft_hwloc_FOUND "hwloc 2.5 or later" libhwloc-dev)

find_package(TBB 2021 CONFIG QUIET)
weft_require(TBB_FOUND "oneTBB 2021 or later" libtbb-dev)

# A library of headers that has no CMake package. Further arguments are other names that the header may have.
function(weft_find_headers name header debian_package)
  string(TOUPPER WEFT_${name}_INCLUDE_DIR directory)
  find_path(${directory} NAMES ${header} ${ARGN})
  weft_require(${directory} <${header}> ${debian_package})
  add_library(weft::${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(weft::${name} INTERFACE ${${directory}})
endfunction()

weft_find_headers(concurrentqueue concurrentqueue/concurrentqueue.h libconcurrentqueue-dev
                  concurrentqueue/moodycamel/concurrentqueue.h)
weft_find_headers(pcg pcg_random.hpp libpcg-cpp-dev)
weft_find_headers(xxhash xxhash.h libxxhash-dev)
