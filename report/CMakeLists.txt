target_sources(weft_front PRIVATE block_net.cpp finding.cpp plot.cpp quantities.cpp study_report.cpp tables.cpp)
