cmake_minimum_required(VERSION 3.22)
project(shop LANGUAGES CXX)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
# Weft's Python package has its headers and libraries too.
execute_process(COMMAND ${Python_EXECUTABLE} -m weft --cmake-dir
                OUTPUT_VARIABLE weft_DIR OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(weft REQUIRED COMPONENTS python)

pybind11_add_module(shop NO_EXTRAS shop.cpp)
target_link_libraries(shop PRIVATE weft::python)

install(TARGETS shop DESTINATION .)
install(FILES shop.pyi DESTINATION shop-stubs RENAME __init__.pyi)
