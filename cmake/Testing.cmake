# How unit tests and end-to-end tests are registered with CTest.
if(WIN32)
  add_library(PkgConfig::CMOCKA INTERFACE IMPORTED)
  target_include_directories(PkgConfig::CMOCKA INTERFACE ${PROJECT_SOURCE_DIR}/tests/windows/cmocka)
else()
  pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
endif()
# Debian's own Python comes first: it is the one that has the python3-* packages.
find_program(OTSCOPE_PYTHON python3 HINTS /usr/bin REQUIRED)

# otscope_unit_tests([LIBRARY...]): each test_*.c of the current folder is one cmocka program.
function(otscope_unit_tests)
  get_filename_component(area ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS test_*.c)
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX /test_preconditions.c$) # it forks
  endif()
  foreach(source IN LISTS sources)
    get_filename_component(stem ${source} NAME_WE)
    string(REPLACE "test_" "" stem ${stem})
    set(target test_${area}_${stem})
    add_executable(${target} ${source})
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(${target} PRIVATE ${ARGN} test_support)
    add_test(NAME unit.${area}.${stem} COMMAND ${target} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(unit.${area}.${stem} PROPERTIES LABELS unit TIMEOUT 120)
  endforeach()
endfunction()

# otscope_e2e_tests(): each test_*.py of the current folder is one pytest run.
function(otscope_e2e_tests)
  file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
  set(environment OTSCOPE_BUILD=${PROJECT_BINARY_DIR} OTSCOPE_SANITIZE=${OTSCOPE_SANITIZE}
                  PYTHONDONTWRITEBYTECODE=1)
  foreach(script IN LISTS scripts)
    get_filename_component(stem ${script} NAME_WE)
    string(REPLACE "test_" "" stem ${stem})
    add_test(NAME e2e.${stem} COMMAND ${OTSCOPE_PYTHON} -m pytest -q -rs -p no:cacheprovider ${script}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(e2e.${stem} PROPERTIES LABELS e2e TIMEOUT 400 ENVIRONMENT "${environment}")
  endforeach()
endfunction()
