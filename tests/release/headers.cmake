# Every header that the release installed can still be included by the same path: installed, and from a build folder.

include(${CMAKE_CURRENT_LIST_DIR}/../install/steps.cmake)

install_and_move(${WORK}/prefix)
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/data/headers.txt headers)
expect_match("${headers}" "weft/weft.hpp")
foreach(header ${headers})
  if(NOT EXISTS ${WORK}/prefix/${INCLUDEDIR}/${header})
    message(SEND_ERROR "${header} is no longer installed")
  endif()
  file(APPEND ${WORK}/all.cpp "#include <${header}>\n")
endforeach()

list(TRANSFORM BUILD_INCLUDES PREPEND -I)
foreach(includes -I${WORK}/prefix/${INCLUDEDIR} "${BUILD_INCLUDES}")
  run(${COMPILER} -std=c++20 -fsyntax-only ${includes} -idirafter ${PCG} all.cpp)
endforeach()
