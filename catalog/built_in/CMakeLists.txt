target_sources(weft_tools PRIVATE epidemic_description.cpp phold_description.cpp queueing_description.cpp)
# The compiler inlines less in a large file, so each model is compiled by itself, as a user's would be.
set_property(SOURCE epidemic_description.cpp phold_description.cpp queueing_description.cpp
             TARGET_DIRECTORY weft_tools PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
target_sources(weft_front PRIVATE graph_options.cpp graph_placer.cpp lookahead.cpp)
