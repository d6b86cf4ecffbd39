cmake_minimum_required(VERSION 3.20)
project(otscope VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "Protocol analyzer for the RS-232 and TCP control protocol of signage displays")

option(OTSCOPE_WERROR "Treat compiler warnings as errors" OFF)
option(OTSCOPE_TESTS "Build the tests" OFF)
option(OTSCOPE_LIBFUZZER "Build the harnesses with libFuzzer (needs clang)" OFF)
set(OTSCOPE_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Targets.cmake)
find_package(PkgConfig REQUIRED)
if(OTSCOPE_TESTS)
  enable_testing()
  include(cmake/Testing.cmake)
endif()

set(parts
    dissector dissector/stream dissector/wireshark
    tap/platform tap/base tap/session tap/port tap/live tap/input tap/output tap/options tap/sim
    tap/console tap/cli tap/extcap tap/web
    fuzz/device fuzz/harness tests/bench)
if(WIN32)
  list(REMOVE_ITEM parts dissector/wireshark tap/web tests/bench)
elseif(BROWSER)
  list(REMOVE_ITEM parts dissector/wireshark tap/console tap/cli fuzz/device fuzz/harness tests/bench)
endif()
foreach(part IN LISTS parts)
  add_subdirectory(${part})
endforeach()

install(FILES README.md CONTRIBUTING.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY corpus/samples/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples
        FILES_MATCHING PATTERN *.pcap* PATTERN README.md PATTERN __pycache__ EXCLUDE)

if(OTSCOPE_TESTS)
  add_subdirectory(tests)
endif()
