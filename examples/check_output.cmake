# PROGRAM must succeed, and print exactly what the file EXPECTED holds. ARGUMENTS are optional.

separate_arguments(ARGUMENTS)
execute_process(COMMAND ${PROGRAM} ${ARGUMENTS} OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
file(READ ${EXPECTED} expected)
if(NOT output STREQUAL expected)
  message(FATAL_ERROR "${PROGRAM} printed\n${output}\nand ${EXPECTED} holds\n${expected}")
endif()
