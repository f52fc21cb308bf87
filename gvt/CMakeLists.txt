target_sources(weft PRIVATE algorithm.cpp auxiliary_processor.cpp barrier.cpp fa.cpp lb_ebt.cpp prn.cpp uml.cpp wait_free.cpp)
