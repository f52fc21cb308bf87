# weft::mpi and the program weft-mpi, if there is an MPI. Nothing else links it.

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3.0 QUIET COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  message(STATUS "Weft: no MPI was found, so weft::mpi and weft-mpi are left out. On Debian: libmpich-dev mpich")
  return()
endif()

# The installed package records the real path. On Debian, the generic name links to whichever MPI was installed
# last.
set(WEFT_MPI_COMPILER ${MPI_CXX_COMPILER})
while(IS_SYMLINK "${WEFT_MPI_COMPILER}" AND NOT WEFT_MPI_COMPILER MATCHES "[.](mpich|openmpi)$")
  file(READ_SYMLINK ${WEFT_MPI_COMPILER} WEFT_MPI_COMPILER)
endwhile()
if(NOT IS_ABSOLUTE "${WEFT_MPI_COMPILER}")
  set(WEFT_MPI_COMPILER ${MPI_CXX_COMPILER})
endif()

weft_find_sources(mpi_sources mpi)
add_library(weft_mpi STATIC ${mpi_sources})
add_library(weft::mpi ALIAS weft_mpi)
weft_configure_target(weft_mpi)
weft_merge_folders(weft_mpi)
target_link_libraries(weft_mpi PUBLIC weft::weft $<BUILD_INTERFACE:MPI::MPI_CXX> $<INSTALL_INTERFACE:weft::mpi_library>
                      PRIVATE ${CMAKE_DL_LIBS})

if(WEFT_BUILD_TOOLS)
  add_executable(weft_mpi_cli cli/mpi_main.cpp)
  weft_configure_target(weft_mpi_cli)
  target_link_libraries(weft_mpi_cli PRIVATE weft_version weft::tools weft::mpi)
  set_target_properties(weft_mpi_cli PROPERTIES OUTPUT_NAME weft-mpi)
  add_dependencies(weft_cli weft_mpi_cli) # So that a build of the command alone can be installed.
endif()
