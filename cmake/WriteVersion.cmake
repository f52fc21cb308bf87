# Writes OUTPUT, the source file for cli/version.hpp, from VERSION and the commit of the folder SOURCE. Every build
# runs this script. It leaves the file alone unless its text changes.
cmake_minimum_required(VERSION 3.22)

# `git archive` puts the commit here, as .gitattributes asks.
set(commit "$Format:%H$")
set(modified "")

# A copy of Weft inside another project's repository must not report that repository's commit.
find_program(git git)
if(git AND EXISTS "${SOURCE}/.git")
  # In a git hook, these variables point at the hook's repository.
  foreach(variable GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE)
    unset(ENV{${variable}})
  endforeach()
  execute_process(COMMAND ${git} rev-parse --verify HEAD WORKING_DIRECTORY "${SOURCE}"
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  execute_process(COMMAND ${git} --no-optional-locks status --porcelain --untracked-files=no
                  WORKING_DIRECTORY "${SOURCE}" OUTPUT_VARIABLE changes ERROR_QUIET)
  if(NOT changes STREQUAL "")
    set(modified ", modified")
  endif()
endif()

set(text ${VERSION})
if(commit MATCHES "^[0-9a-f]+$")
  string(SUBSTRING ${commit} 0 10 commit)
  string(APPEND text " (commit ${commit}${modified})")
endif()
file(CONFIGURE OUTPUT "${OUTPUT}" CONTENT [[
namespace weft::detail {
const char* version_with_commit() { return "@text@"; }
}
]] @ONLY)
