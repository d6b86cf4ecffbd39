# The Wireshark plugin otsc.so and the profile. They install with the component "wireshark".
pkg_check_modules(WIRESHARK QUIET IMPORTED_TARGET GLOBAL wireshark>=4.0)
if(NOT WIRESHARK_FOUND)
  message(NOTICE "Not building the Wireshark plugin: it needs the headers of Wireshark 4.0 or "
                 "later (on Debian, libwireshark-dev and libglib2.0-dev)")
  return()
endif()

# An object library, so that the fuzz harness can link the same code.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(otsc_plugin OBJECT ${sources})
target_compile_definitions(otsc_plugin PRIVATE OTSC_PLUGIN_VERSION="${PROJECT_VERSION}"
                                       PUBLIC _DEFAULT_SOURCE)
target_link_libraries(otsc_plugin PUBLIC otsc_stream PkgConfig::WIRESHARK)

# <build>/wireshark has the layout that WIRESHARK_PLUGIN_DIR and WIRESHARK_EXTCAP_DIR expect.
string(REGEX MATCH "^[0-9]+\\.[0-9]+" release ${WIRESHARK_VERSION})
add_library(otsc MODULE)
target_link_libraries(otsc PRIVATE otsc_plugin)
set_target_properties(otsc PROPERTIES PREFIX ""
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/wireshark/plugins/${release}/epan)

# tshark is not built with AddressSanitizer, so a plugin that is needs the runtime loaded first.
set(preload "")
if(OTSCOPE_SANITIZE)
  if(CMAKE_C_COMPILER_ID MATCHES "Clang")
    set(runtime libclang_rt.ubsan_standalone-${CMAKE_SYSTEM_PROCESSOR}.so)
    if(OTSCOPE_SANITIZE MATCHES "address")
      set(runtime libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so)
    endif()
  elseif(OTSCOPE_SANITIZE MATCHES "address")
    set(runtime libasan.so)
  else()
    set(runtime libubsan.so)
  endif()
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=${runtime}
                  OUTPUT_VARIABLE preload OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/wireshark/facts
     CONTENT "built_for='${release}'\npreload='${preload}'\n")

include(Install.cmake)
pkg_get_variable(plugins wireshark plugindir)
string(REGEX REPLACE "/plugins(/${release})?$" "" libraries ${plugins})
otscope_wireshark_install(${libraries}/plugins/${release}/epan TARGETS otsc)
otscope_wireshark_install(${WIRESHARK_PREFIX}/share/wireshark/profiles
                          DIRECTORY "profile/Display control")

# No header or .pc file names the extcap folder. It moved in 4.6, and not alike on every system, so
# a tshark of this release has the last word.
set(extcaps ${libraries}/extcap)
if(release VERSION_GREATER_EQUAL 4.6)
  set(extcaps ${WIRESHARK_PREFIX}/libexec/wireshark/extcap)
endif()
execute_process(COMMAND ${CMAKE_COMMAND} -E env --unset=WIRESHARK_EXTCAP_DIR tshark -G folders
                OUTPUT_VARIABLE folders ERROR_QUIET)
string(FIND "${folders}" "\t${libraries}/plugins/${release}\n" same_wireshark)
if(same_wireshark GREATER 0 AND folders MATCHES "\n(Global )?Extcap path:[ \t]*([^\n]+)")
  set(extcaps ${CMAKE_MATCH_2})
endif()
set(OTSCOPE_EXTCAP_DIR ${extcaps} PARENT_SCOPE)
