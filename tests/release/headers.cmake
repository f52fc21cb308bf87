# Every header that the release installed is still installed, at the same path.

include(${CMAKE_CURRENT_LIST_DIR}/../install/steps.cmake)

install_and_move(${WORK}/prefix)
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/data/headers.txt headers)
expect_match("${headers}" "weft/weft.hpp")
foreach(header ${headers})
  if(NOT EXISTS ${WORK}/prefix/${INCLUDEDIR}/${header})
    message(SEND_ERROR "${header} is no longer installed")
  endif()
endforeach()
