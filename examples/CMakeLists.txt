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
