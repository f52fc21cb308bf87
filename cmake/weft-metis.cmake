# Defines weft::metis if METIS, which has no CMake package, is installed. The installed package uses this too.

find_path(WEFT_METIS_INCLUDE_DIR metis.h)
find_library(WEFT_METIS_LIBRARY metis)
if(WEFT_METIS_INCLUDE_DIR AND WEFT_METIS_LIBRARY AND NOT TARGET weft::metis)
  add_library(weft::metis UNKNOWN IMPORTED GLOBAL)
  set_target_properties(weft::metis PROPERTIES
    IMPORTED_LOCATION ${WEFT_METIS_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${WEFT_METIS_INCLUDE_DIR}
    INTERFACE_COMPILE_DEFINITIONS WEFT_HAS_METIS)
endif()
