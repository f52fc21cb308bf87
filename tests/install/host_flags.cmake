include(${CMAKE_CURRENT_LIST_DIR}/steps.cmake)

install_and_move(${WORK}/moved)
ask_pkg_config(${WORK}/moved flags --cflags --libs weft)

# What Qt and Xlib define.
file(WRITE ${WORK}/macros.hpp [[
#define emit
#define slots
#define signals public
#define forever for (;;)
#define foreach(variable, container) for (variable : container)
#define Status int
#define Bool int
#define None 0L
#define Success 0
#define Always 2
]])
set(host_flags -include macros.hpp -fno-rtti)

# The library has no sanitizer. The program is unoptimised, so that the library's calls of inline functions may go
# to the program's instrumented copies.
run(${COMPILER} -O0 ${host_flags} -fsanitize=thread ${CMAKE_CURRENT_LIST_DIR}/host_program.cpp ${flags} -o host)
# GCC 12's sanitizer cannot start where addresses are randomised with 32 bits. Some containers forbid setarch.
execute_process(COMMAND setarch --addr-no-randomize true RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
if(status EQUAL 0)
  set(launcher setarch --addr-no-randomize)
endif()
set(ENV{TSAN_OPTIONS} halt_on_error=1)
run(${launcher} ${WORK}/host)
expect_failure("data race.*Gossip" ${launcher} ${WORK}/host racing)

# The other public headers compile too, and leave the macros defined.
set(packages weft)
set(includes "#include <weft/weft.hpp>\n#include <weft/explain.hpp>\n#include <weft/process.hpp>\n")
if(TOOLS)
  list(APPEND packages weft-tools)
  string(APPEND includes "#include <weft/cli/application.hpp>\n#include <weft/graph.hpp>\n")
endif()
if(MPI)
  list(APPEND packages weft-mpi)
  string(APPEND includes "#include <weft/mpi.hpp>\n")
endif()
file(WRITE ${WORK}/others.cpp "${includes}struct Widget { signals: void changed(); void change() { emit changed(); } };\n")
ask_pkg_config(${WORK}/moved flags --cflags ${packages})
run(${COMPILER} ${host_flags} -fsyntax-only others.cpp ${flags})
