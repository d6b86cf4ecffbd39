# The core and the built-in dialects: plain C11 with no dependency.
include(dialects/Embed.cmake)
otscope_embed_dialects(${CMAKE_CURRENT_BINARY_DIR}/built_in_files.c
                       iiyama qx ifp pd bdm planar-vm planar-ra hisense tbx sicp sicp-old)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/*.c dialects/*.c)
add_library(otsc_core STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/built_in_files.c)
target_include_directories(otsc_core PUBLIC .)
