pkg_check_modules(PCAP REQUIRED IMPORTED_TARGET libpcap)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
otscope_library(otscope_input otscope_session)
target_link_libraries(otscope_input PRIVATE PkgConfig::PCAP PkgConfig::ZLIB)
# libpcap's headers use BSD's type names.
set_source_files_properties(sniffer.c capture/libpcap.c
                            PROPERTIES COMPILE_DEFINITIONS _DEFAULT_SOURCE)
