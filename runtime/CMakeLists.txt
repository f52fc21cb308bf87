target_sources(weft PRIVATE
  config.cpp
  engine.cpp
  failures.cpp
  heap_watch.cpp
  random.cpp
  rules.cpp
  statistics.cpp
  supervisor.cpp
  team.cpp
  text.cpp)
