include(${CMAKE_CURRENT_LIST_DIR}/steps.cmake)

install_and_move(${WORK}/moved)
configure_outside(-DCMAKE_PREFIX_PATH=${WORK}/moved ${engine_only})
compile_command(ring.cpp command)
expect_match("${command}" "-ffp-contract=off")
expect_match("${command}" "/moved/include")

if(TOOLS)
  run(${WORK}/moved/bin/weft --version)
  configure_outside(-UCMAKE_DISABLE_FIND_PACKAGE_* -DCOMPONENTS=tools)
endif()
if(MPI)
  configure_outside(-UCMAKE_DISABLE_FIND_PACKAGE_MPI -DCOMPONENTS=mpi)
endif()
build_and_run_outside()
if(MPI)
  run(${WORK}/outside/on_ranks) # With no launcher, it is the only rank.
endif()
