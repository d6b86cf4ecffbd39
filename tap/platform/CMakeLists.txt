# The headers here are the interface, and one folder for each kind of system implements it.
add_library(otscope_platform STATIC)
target_link_libraries(otscope_platform PUBLIC otsc_core)
# Everything in tap/ links this library, and so gets what is PUBLIC.
target_include_directories(otscope_platform PUBLIC ..)

if(WIN32)
  file(GLOB sources CONFIGURE_DEPENDS bsd_sockets.c windows/*.c)
  target_link_libraries(otscope_platform PUBLIC ws2_32)
  target_compile_definitions(otscope_platform
    PRIVATE WIN32_LEAN_AND_MEAN UNICODE _WIN32_WINNT=0x0A00 FD_SETSIZE=1024
    # Windows' own has no words for the errors of sockets.
    PUBLIC strerror=windows_strerror)
elseif(BROWSER)
  # Only what the page's subcommands need.
  file(GLOB sources CONFIGURE_DEPENDS browser/*.c posix/shell_words.c)
  target_compile_definitions(otscope_platform PRIVATE _DEFAULT_SOURCE)
else()
  file(GLOB sources CONFIGURE_DEPENDS bsd_sockets.c posix/*.c)
  find_package(Threads REQUIRED)
  target_link_libraries(otscope_platform PUBLIC Threads::Threads)
  # No time_t leaves this library. libpcap's headers have one, whose size must stay the system's.
  target_compile_definitions(otscope_platform PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64 _TIME_BITS=64)
endif()
target_sources(otscope_platform PRIVATE ${sources})
