if(NOT WEFT_BUILD_TESTS)
  return()
endif()

foreach(example ring tandem desks_first desks_queues desks_impatient hosts_and_switches scenarios bank machine_shop filling_station lockdown twin)
  add_executable(${example} ${example}.cpp)
  weft_configure_target(${example})
  weft_optimise_lightly(${example})
  target_link_libraries(${example} PRIVATE weft::weft)
  add_test(NAME Examples.PrintsWhatIsExpected/${example} COMMAND ${CMAKE_COMMAND}
    -DPROGRAM=$<TARGET_FILE:${example}> -DEXPECTED=${CMAKE_CURRENT_SOURCE_DIR}/${example}.expected
    -P ${CMAKE_CURRENT_SOURCE_DIR}/check_output.cmake)
  set_tests_properties(Examples.PrintsWhatIsExpected/${example} PROPERTIES TIMEOUT 60)
endforeach()

# The tests of the command line and of studies run these.
if(WEFT_BUILD_TOOLS)
  add_executable(countdown own_command_line.cpp)
  add_executable(parcels parcels.cpp)
  foreach(application countdown parcels)
    weft_configure_target(${application})
    weft_optimise_lightly(${application})
    target_link_libraries(${application} PRIVATE weft::tools)
  endforeach()
endif()

# Under a sanitizer, the tests of the command line cover the same code.
if(WEFT_BUILD_TOOLS AND NOT WEFT_SANITIZE)
  add_executable(desks desks_experiment.cpp)
  weft_configure_target(desks)
  weft_optimise_lightly(desks)
  target_link_libraries(desks PRIVATE weft::tools)
  add_test(NAME Examples.PrintsWhatIsExpected/desks_experiment COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:desks>
    "-DARGUMENTS=experiment --clerks 2,3,4 --warmup 500 --replications 30 --out clerks --fresh"
    -DEXPECTED=${CMAKE_CURRENT_SOURCE_DIR}/desks_experiment.expected -P ${CMAKE_CURRENT_SOURCE_DIR}/check_output.cmake)
  set_tests_properties(Examples.PrintsWhatIsExpected/desks_experiment PROPERTIES TIMEOUT 60)
endif()

foreach(page README.md docs/tutorial.md docs/processes.md)
  add_test(NAME Examples.APageShowsTheirRealCodeAndOutput/${page} COMMAND ${CMAKE_COMMAND}
    -DPAGE=${PROJECT_SOURCE_DIR}/${page} -P ${CMAKE_CURRENT_SOURCE_DIR}/check_page.cmake)
  set_tests_properties(Examples.APageShowsTheirRealCodeAndOutput/${page} PROPERTIES TIMEOUT 60)
endforeach()

# Built on request, and by the tests of installation.
if(TARGET weft::mpi)
  add_executable(on_ranks EXCLUDE_FROM_ALL on_ranks.cpp)
  weft_configure_target(on_ranks)
  target_link_libraries(on_ranks PRIVATE weft::mpi)
endif()
