# Replaces RIGHT with WRONG in the file SOUND. The compiler must then say EXPECTED, briefly, and no more, and
# mention NAMED.

file(READ ${CMAKE_CURRENT_LIST_DIR}/${SOUND} source)
string(REPLACE "${RIGHT}" "${WRONG}" source "${source}")
file(WRITE ${COPY} "${source}")

set(ENV{LC_ALL} C)
execute_process(COMMAND ${COMPILER} -std=c++20 -fsyntax-only -Werror=deprecated-declarations -Werror=unused-result
                        -I${INCLUDE} -idirafter ${PCG} ${COPY}
                ERROR_VARIABLE output)
string(REPLACE ";" "," output "${output}")
string(REGEX MATCHALL "error: [^\n]*" errors "${output}")
string(REGEX MATCHALL "\n" lines "${output}")
# How long the paths are is not Weft's doing.
string(REGEX REPLACE "/[^ :]*/" "" text "${output}")
list(LENGTH errors error_count)
list(LENGTH lines line_count)
string(LENGTH "${text}" length)
list(FILTER errors EXCLUDE REGEX "${EXPECTED}")

if(NOT error_count MATCHES "^[12]$" OR errors OR NOT output MATCHES "${NAMED}"
   OR line_count GREATER 30 OR length GREATER 3000)
  message(FATAL_ERROR "Wanted only a short error that matches '${EXPECTED}', and got ${error_count} in "
                      "${line_count} lines and ${length} characters:\n${output}")
endif()
