# A second module for the tests, which is built as a user would without pip: with -Dweft_DIR and -Dpybind11_DIR.
cmake_minimum_required(VERSION 3.22)
project(probes LANGUAGES CXX)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
find_package(weft REQUIRED COMPONENTS python)

pybind11_add_module(probes NO_EXTRAS probes.cpp)
target_link_libraries(probes PRIVATE weft::python)
install(TARGETS probes DESTINATION .)
