include(${CMAKE_CURRENT_LIST_DIR}/steps.cmake)

install_and_move(${WORK}/moved)
set(ENV{PKG_CONFIG_PATH} "${WORK}/moved/${LIBDIR}/pkgconfig:$ENV{PKG_CONFIG_PATH}")
execute_process(COMMAND pkg-config --cflags --libs weft OUTPUT_VARIABLE flags COMMAND_ERROR_IS_FATAL ANY)
expect_match("${flags}" "-ffp-contract=off")
separate_arguments(flags UNIX_COMMAND "${flags}")
run(${COMPILER} ${SOURCE}/examples/ring.cpp ${flags} -o ring)
run(${WORK}/ring)

file(WRITE ${WORK}/newer.cpp "#include <weft/weft.hpp>\nstatic_assert(__cplusplus > 202002L);\n")
execute_process(COMMAND pkg-config --cflags weft OUTPUT_VARIABLE flags COMMAND_ERROR_IS_FATAL ANY)
separate_arguments(flags UNIX_COMMAND "${flags}")
run(${COMPILER} -std=c++23 -fsyntax-only newer.cpp ${flags})
