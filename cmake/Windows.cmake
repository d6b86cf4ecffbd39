# The toolchain file of ./dev windows: mingw-w64, for programs that need only Windows' own DLLs.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-win32)
set(CMAKE_FIND_ROOT_PATH /usr/x86_64-w64-mingw32)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(ZLIB_USE_STATIC_LIBS ON)

# mingw's printf is that of C11, but gcc checks format(printf) by Microsoft's older rules.
set(CMAKE_C_FLAGS_INIT "-Dprintf=gnu_printf")
# The stack is as large as on Linux.
set(CMAKE_EXE_LINKER_FLAGS_INIT
    "-static -s -Wl,--stack,8388608,--dynamicbase,--nxcompat,--high-entropy-va,--no-insert-timestamp")
