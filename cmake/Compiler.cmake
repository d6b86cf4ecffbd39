# Language level, warnings, sanitizers and hardening for every target.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
if(NOT BROWSER)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/$<$<BOOL:${UNIX}>:bin>)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

add_compile_options(
  -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
  -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wcast-qual -Wimplicit-fallthrough)
if(OTSCOPE_WERROR)
  add_compile_options(-Werror)
endif()

if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "86|AMD64")
  # This pass of gcc 12 miscompiles otsc_set_prefer: it ANDs with an address for the value there.
  add_compile_options(-fno-peephole2)
  # To clear each record with `rep stos` takes a twentieth of the time of reading.
  add_compile_options(-mstringop-strategy=libcall)
endif()

if(OTSCOPE_SANITIZE)
  add_compile_options(-fsanitize=${OTSCOPE_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${OTSCOPE_SANITIZE})
endif()
if(OTSCOPE_LIBFUZZER)
  # Tracing comparisons would take half the time, so only readers of magic numbers turn it on.
  add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp,stack-depth)
  set(OTSCOPE_TRACE_COMPARISONS -fsanitize-coverage=trace-cmp)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()

if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT BROWSER)
  add_compile_options(-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 -fstack-protector-strong)
  add_link_options(-fstack-protector-strong)
endif()
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND UNIX)
  include(CheckPIESupported)
  check_pie_supported()
  add_compile_options(-fstack-clash-protection)
  add_link_options(LINKER:-z,relro LINKER:-z,now LINKER:-z,noexecstack)
endif()
