# The core and the dialects: plain C11 with no dependency.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/*.c dialects/*.c)
add_library(otsc_core STATIC ${sources})
target_include_directories(otsc_core PUBLIC .)
