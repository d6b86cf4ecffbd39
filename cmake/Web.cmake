# The toolchain file of ./dev web: clang and wasi-libc, for the module that runs in otscope.html.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_COMPILER clang)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_INSTALL_LIBDIR lib CACHE PATH "Not used, and CMake cannot work it out")
set(BROWSER ON)

# With link-time optimisation, only what the page uses is ever turned into code.
set(CMAKE_C_FLAGS_INIT "-flto")
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "")
