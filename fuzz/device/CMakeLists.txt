# All but the command line is a library, so that tests and harnesses can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX /cli/[^/]*$)
add_library(otscope_device STATIC ${sources})
target_include_directories(otscope_device PUBLIC ..)
target_link_libraries(otscope_device PUBLIC otscope_input otscope_output otscope_port)

file(GLOB sources CONFIGURE_DEPENDS cli/*.c)
add_executable(otscope-fuzz ${sources})
target_link_libraries(otscope-fuzz PRIVATE otscope_device otscope_options)
otscope_program(otscope-fuzz)
