otscope_library(otscope_session otsc_core)
# Everything above the core links this library, and so gets these.
target_include_directories(otscope_session PUBLIC ..)
target_compile_definitions(otscope_session PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64)
