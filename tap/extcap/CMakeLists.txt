# The program through which Wireshark captures from serial ports. It comes with the plugin, and on
# Windows alone.
if(NOT TARGET otsc AND NOT WIN32)
  return()
endif()
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(otscope-extcap ${sources})
target_compile_definitions(otscope-extcap PRIVATE OTSCOPE_EXTCAP_VERSION="${PROJECT_VERSION}")
target_link_libraries(otscope-extcap PRIVATE otscope_sim otscope_options)
if(WIN32)
  return()
endif()
set_target_properties(otscope-extcap PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/wireshark/extcap)
otscope_wireshark_install(${OTSCOPE_EXTCAP_DIR} TARGETS otscope-extcap)
