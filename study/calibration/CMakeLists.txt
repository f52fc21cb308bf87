target_sources(weft_tools PRIVATE calibration.cpp fit.cpp rally.cpp)
