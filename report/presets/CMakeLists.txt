target_sources(weft_front PRIVATE
  cpu_and_disk.cpp laboratory.cpp lb_ebt.cpp null_message.cpp preset_files.cpp presets.cpp prn.cpp readings.cpp uml.cpp
  variants.cpp)
