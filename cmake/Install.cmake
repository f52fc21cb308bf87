# Installs the libraries, their headers, the command and the files that find them. The prefix can be moved.

include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/weft)
set(header_dir ${CMAKE_INSTALL_INCLUDEDIR}/weft)

install(TARGETS weft EXPORT weft-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT weft-targets NAMESPACE weft:: DESTINATION ${package_dir})
install(DIRECTORY include/weft/api ${WEFT_ENGINE_FOLDERS} ${WEFT_HEADER_DIR}/moved_engine/weft/
        DESTINATION ${header_dir} FILES_MATCHING PATTERN *.hpp)
weft_install_entry_header(weft.hpp)
weft_install_entry_header(checkpoint.hpp)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/weft)

if(TARGET weft_tools)
  set_target_properties(weft_tools PROPERTIES EXPORT_NAME tools)
  install(TARGETS weft_tools EXPORT weft-tools-targets)
  install(EXPORT weft-tools-targets NAMESPACE weft:: DESTINATION ${package_dir})
  install(FILES cmake/weft-metis.cmake DESTINATION ${package_dir})
  install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/weft/examples FILES_MATCHING PATTERN *.toml)
  install(DIRECTORY ${WEFT_TOOL_FOLDERS} ${WEFT_HEADER_DIR}/moved_tools/weft/
          DESTINATION ${header_dir} FILES_MATCHING PATTERN *.hpp)
  weft_install_entry_header(cli/application.hpp)
endif()
if(TARGET weft_mpi)
  set_target_properties(weft_mpi PROPERTIES EXPORT_NAME mpi)
  install(TARGETS weft_mpi EXPORT weft-mpi-targets)
  install(EXPORT weft-mpi-targets NAMESPACE weft:: DESTINATION ${package_dir})
  install(DIRECTORY mpi DESTINATION ${header_dir} FILES_MATCHING PATTERN *.hpp)
  weft_install_entry_header(mpi.hpp)
endif()
foreach(program weft_cli weft_mpi_cli)
  if(TARGET ${program})
    install(TARGETS ${program})
  endif()
endforeach()

configure_file(cmake/weft-config.cmake.in package/weft-config.cmake @ONLY)
write_basic_package_version_file(package/weft-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/package/weft-config.cmake ${PROJECT_BINARY_DIR}/package/weft-config-version.cmake
        DESTINATION ${package_dir})

file(RELATIVE_PATH pkgconfig_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/weft.pc.in package/weft.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/weft.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
