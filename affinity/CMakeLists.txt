target_sources(weft PRIVATE
  cgroup.cpp
  cpu_order.cpp
  cpus.cpp
  kernel_file.cpp
  limits.cpp
  machine.cpp
  mask.cpp
  memory.cpp
  topology.cpp)
