# Users include the headers of include/, such as <weft/weft.hpp>. The project's other headers include each other by
# relative paths, and so need no include path.
#
# Every header that a release installed stays valid as <weft/ITS/OLD/PATH>, both in the build tree and when
# installed. That takes a link to each folder, and a one-line forwarder for each entry of moved-headers.txt.

set(WEFT_ENGINE_FOLDERS base affinity gvt sched runtime net checkpoint ranks process)
set(WEFT_TOOL_FOLDERS formats phold models catalog study experiment report cli)
set(WEFT_HEADER_DIR ${PROJECT_BINARY_DIR}/headers)

file(MAKE_DIRECTORY ${WEFT_HEADER_DIR}/links/weft)
foreach(folder ${WEFT_ENGINE_FOLDERS} ${WEFT_TOOL_FOLDERS})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${WEFT_HEADER_DIR}/links/weft/${folder} SYMBOLIC)
endforeach()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/moved-headers.txt)
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/moved-headers.txt moves REGEX "^[a-z]")
foreach(move ${moves})
  string(REGEX MATCH "^(([a-z]+)/[^ ]+) (.+)$" move "${move}")
  set(part tools)
  if(CMAKE_MATCH_2 IN_LIST WEFT_ENGINE_FOLDERS)
    set(part engine)
  elseif(CMAKE_MATCH_2 STREQUAL "mpi")
    set(part mpi)
  endif()
  file(CONFIGURE OUTPUT ${WEFT_HEADER_DIR}/moved_${part}/weft/${CMAKE_MATCH_1}
       CONTENT "#include <weft/${CMAKE_MATCH_3}>  // weft/${CMAKE_MATCH_1} is not a public header.\n")
endforeach()

# Installs a header of include/weft. The internal folders are installed in that folder too, so "../../" is
# removed from its includes.
function(weft_install_entry_header header)
  set(source ${PROJECT_SOURCE_DIR}/include/weft/${header})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(READ ${source} text)
  string(REPLACE "#include \"../../" "#include \"" text "${text}")
  file(CONFIGURE OUTPUT ${WEFT_HEADER_DIR}/installed/${header} CONTENT "@text@" @ONLY)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${WEFT_HEADER_DIR}/installed/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/weft/${folder})
endfunction()

# Installs the forwarders of `part` (engine, tools or mpi), and those headers of the given folders that a public
# header includes.
function(weft_install_internal_headers part)
  install(CODE "
    include([[${CMAKE_CURRENT_FUNCTION_LIST_DIR}/InstallHeaders.cmake]])
    weft_copy_internal_headers([[${PROJECT_SOURCE_DIR}]] [[${WEFT_HEADER_DIR}/moved_${part}/weft]]
                               [[${CMAKE_INSTALL_INCLUDEDIR}/weft]] ${ARGN})")
endfunction()
