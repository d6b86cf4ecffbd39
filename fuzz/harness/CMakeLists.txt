# Each fuzz_NAME.c is one harness. With OTSCOPE_LIBFUZZER it is a fuzzer; in a build with tests it
# is a program that replays corpus/fuzz/NAME and corpus/regressions/NAME.
if(NOT OTSCOPE_LIBFUZZER AND NOT OTSCOPE_TESTS)
  return()
endif()

pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(harness_support STATIC ${support})
target_include_directories(harness_support PUBLIC .)
target_link_libraries(harness_support PUBLIC otscope_session)
add_custom_target(harnesses)

# otscope_harness(NAME [LIBRARY...])
function(otscope_harness name)
  add_executable(fuzz_${name} fuzz_${name}.c)
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN} harness_support)
  add_dependencies(harnesses fuzz_${name})
  if(OTSCOPE_LIBFUZZER)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE replay.c)
    add_test(NAME replay.${name} COMMAND fuzz_${name} corpus/fuzz/${name} corpus/regressions/${name}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(replay.${name} PROPERTIES LABELS replay TIMEOUT 200)
  endif()
endfunction()

add_executable(write_seeds write_seeds.c)
target_link_libraries(write_seeds PRIVATE harness_support)
add_custom_command(TARGET write_seeds POST_BUILD COMMAND write_seeds ${PROJECT_BINARY_DIR}/from-tables)
add_dependencies(harnesses write_seeds)

otscope_harness(framer)
otscope_harness(analyzer)
otscope_harness(roundtrip)
otscope_harness(marks otscope_port)
otscope_harness(sim otscope_sim)
otscope_harness(casefile otscope_device)
