find_package(Threads REQUIRED)
otscope_library(otscope_port otscope_session Threads::Threads)
