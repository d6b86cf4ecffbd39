# The headers here are the interface, and one folder for each kind of system implements it.
set(system posix)
find_package(Threads REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS ${system}/*.c)
add_library(otscope_platform STATIC ${sources})
target_link_libraries(otscope_platform PUBLIC otsc_core Threads::Threads)
# Everything in tap/ links this library, and so gets this.
target_include_directories(otscope_platform PUBLIC ..)
# No time_t leaves this library. libpcap's headers have one, whose size must stay the system's.
target_compile_definitions(otscope_platform PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64 _TIME_BITS=64)
