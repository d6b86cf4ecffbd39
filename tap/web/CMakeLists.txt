# otscope.html: the module, two scripts and the page around them.
file(GLOB sources CONFIGURE_DEPENDS module/*.c)
if(NOT BROWSER)
  # Nothing links it. It is here for the compiler's and the linter's checks.
  file(GLOB platform CONFIGURE_DEPENDS ../platform/browser/*.c)
  add_library(otscope_web OBJECT ${sources} ${platform})
  set_source_files_properties(${platform} PROPERTIES COMPILE_DEFINITIONS _DEFAULT_SOURCE)
  target_link_libraries(otscope_web PRIVATE otscope_options)
  return()
endif()

# The linker takes from these what the module uses. The console's search is the page's too.
file(GLOB subcommands CONFIGURE_DEPENDS ../cli/*.c)
add_library(otscope_subcommands STATIC ${subcommands} ../console/search.c ../console/wording.c)
target_link_libraries(otscope_subcommands PUBLIC otscope_options otscope_input otscope_sim)

set(memory_functions ../platform/browser/memory_functions.c)
set_source_files_properties(${memory_functions} PROPERTIES COMPILE_OPTIONS "-fno-lto;-ffreestanding")
add_executable(otscope_module ${sources} ${memory_functions})
set_target_properties(otscope_module PROPERTIES SUFFIX .wasm)
target_link_libraries(otscope_module PRIVATE otscope_subcommands)
# The stack is as large as on Linux, and comes first, so that it traps if it overflows.
target_link_options(otscope_module PRIVATE -mexec-model=reactor -s
  LINKER:--export=run_words,--export=malloc,--stack-first,-z,stack-size=8388608
  LINKER:--allow-undefined-file=${PROJECT_SOURCE_DIR}/tap/platform/browser/host.imports)

find_program(OTSCOPE_TSC tsc HINTS /usr/bin REQUIRED)
find_program(OTSCOPE_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(script page worker)
  file(GLOB_RECURSE parts CONFIGURE_DEPENDS ${script}/*.ts)
  add_custom_command(OUTPUT ${script}/main.js
    COMMAND ${OTSCOPE_TSC} --project ${CMAKE_CURRENT_SOURCE_DIR}/${script} --outDir ${script}
    DEPENDS ${parts} messages.d.ts tsconfig.base.json ${script}/tsconfig.json VERBATIM)
endforeach()

set(page ${PROJECT_BINARY_DIR}/otscope.html)
set(example ${PROJECT_SOURCE_DIR}/corpus/samples/dialect-mismatch.pcap)
add_custom_command(OUTPUT ${page}
  COMMAND ${OTSCOPE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/assemble.py $<TARGET_FILE:otscope_module> . ${example} ${page}
  DEPENDS assemble.py otscope_module page/main.js worker/main.js page/page.html page/page.css ${example}
  VERBATIM)
add_custom_target(otscope_page ALL DEPENDS ${page})
