# Every installed header is a one-line forwarder, or is one that the compiler reads for a public header.
include(${CMAKE_CURRENT_LIST_DIR}/steps.cmake)

install_and_move(${WORK}/moved)
file(WRITE ${WORK}/public.cpp "#include <weft/cli/application.hpp>\n#include <weft/mpi.hpp>\n"
                              "#include <weft/explain.hpp>\n#include <weft/graph.hpp>\n#include <weft/process.hpp>\n")
run(${COMPILER} -std=c++20 -MM -MG -MF public.d -Imoved/${INCLUDEDIR} public.cpp)
file(READ ${WORK}/public.d rule)
string(REGEX MATCHALL "moved/[^ \n]+" paths "${rule}")
foreach(path ${paths})
  cmake_path(NORMAL_PATH path)
  list(APPEND needed ${path})
endforeach()

file(GLOB_RECURSE installed RELATIVE ${WORK} ${WORK}/moved/${INCLUDEDIR}/*)
list(REMOVE_ITEM installed ${needed})
expect_match("${installed}" "weft/sched/run.hpp")
foreach(header ${installed})
  file(READ ${WORK}/${header} text)
  if(NOT text MATCHES "^#include <weft/(weft|checkpoint|mpi|cli/application)[.]hpp>[^\n]*\n$")
    message(SEND_ERROR "${header} is installed, but no public header needs it")
  endif()
endforeach()
