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
build_and_run_outside()
