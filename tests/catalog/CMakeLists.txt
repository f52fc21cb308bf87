weft_add_test(bench_test SOURCES csv_writer_test.cpp options_test.cpp output_file_test.cpp pooling_test.cpp
              replications_test.cpp LIBRARIES weft::tools)
