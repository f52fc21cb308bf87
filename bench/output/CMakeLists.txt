target_sources(weft_tools PRIVATE csv_writer.cpp)
target_sources(weft_front PRIVATE output_file.cpp run_report.cpp)
