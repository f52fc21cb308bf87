add_executable(mpi_host host.cpp)
weft_configure_target(mpi_host)
weft_optimise_lightly(mpi_host)
target_link_libraries(mpi_host PRIVATE weft::tools weft::mpi)

weft_add_test(mpi_test SOURCES launched_test.cpp ../support/process.cpp LIBRARIES nlohmann_json::nlohmann_json)
target_compile_definitions(mpi_test PRIVATE
  WEFT_PROGRAM="$<TARGET_FILE:weft_cli>"
  MPI_PROGRAM="$<TARGET_FILE:weft_mpi_cli>"
  HOST_PROGRAM="$<TARGET_FILE:mpi_host>"
  LAUNCHER_PROGRAM="${MPIEXEC_EXECUTABLE}")
add_dependencies(mpi_test weft_cli mpi_host)
