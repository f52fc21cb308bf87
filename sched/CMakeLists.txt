target_sources(weft PRIVATE
  events/bucket.cpp
  events/pages.cpp
  events/pending_set.cpp
  events/sweep.cpp
  partition/checkpoint_tuner.cpp
  partition/outbox.cpp
  partition/owners.cpp
  platform/inbox.cpp
  platform/inline_platform.cpp
  platform/thread_platform.cpp
  platform/thread_pool.cpp
  platform/virtual_platform.cpp
  platform/virtual_port.cpp
  sync/sequential.cpp
  sync/throttles.cpp
  sync/time_warp.cpp
  worker.cpp)
