# What the library itself needs.

find_package(Threads REQUIRED)
