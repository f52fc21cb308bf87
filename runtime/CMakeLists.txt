target_sources(weft PRIVATE
  config.cpp
  engine.cpp
  estimates.cpp
  failures.cpp
  heap_watch.cpp
  null_estimates.cpp
  random.cpp
  replications.cpp
  rules.cpp
  statistics.cpp
  supervisor.cpp
  team.cpp
  text.cpp)
