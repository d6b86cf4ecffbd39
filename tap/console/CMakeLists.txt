pkg_check_modules(NCURSESW REQUIRED IMPORTED_TARGET ncursesw)
find_package(ZLIB REQUIRED)
otscope_library(otscope_console otscope_output otscope_live)
target_link_libraries(otscope_console PRIVATE PkgConfig::NCURSESW ZLIB::ZLIB)
