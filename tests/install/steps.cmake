# The steps that the installation tests share. Including this empties the test's folder.

file(REMOVE_RECURSE ${WORK})
file(MAKE_DIRECTORY ${WORK})

# Arguments that hide from the outside project everything that the engine does not need.
foreach(package CLI11 EXPAT fmt nlohmann_json tomlplusplus ZLIB MPI GTest benchmark)
  list(APPEND engine_only -DCMAKE_DISABLE_FIND_PACKAGE_${package}=ON)
endforeach()

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${WORK} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

function(install_and_move destination)
  run(${CMAKE_COMMAND} --install ${BUILD} --config ${CONFIG} --prefix ${WORK}/original)
  file(RENAME ${WORK}/original ${destination})
endfunction()

function(configure_outside)
  run(${CMAKE_COMMAND} -E env --unset=CMAKE_BUILD_TYPE --unset=CXXFLAGS --unset=CMAKE_GENERATOR
      ${CMAKE_COMMAND} -S ${SOURCE}/tests/install/outside -B outside --no-warn-unused-cli
      -DCMAKE_CXX_COMPILER=${COMPILER} -DCMAKE_EXPORT_COMPILE_COMMANDS=ON ${ARGN})
endfunction()

function(build_and_run_outside)
  run(${CMAKE_COMMAND} --build outside --parallel 2)
  run(${WORK}/outside/ring)
endfunction()

# Sets `result` to the command that compiles `source` in the outside project.
function(compile_command source result)
  file(STRINGS ${WORK}/outside/compile_commands.json command REGEX "\"command\":.*/${source}")
  set(${result} "${command}" PARENT_SCOPE)
endfunction()

function(expect_match text pattern)
  if(NOT text MATCHES "${pattern}")
    message(FATAL_ERROR "Expected '${pattern}' in: ${text}")
  endif()
endfunction()
