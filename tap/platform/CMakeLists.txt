find_package(Threads REQUIRED)
otscope_library(otscope_platform otsc_core Threads::Threads)
# Everything in tap/ links this library, and so gets these.
target_include_directories(otscope_platform PUBLIC ..)
target_compile_definitions(otscope_platform PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64)
