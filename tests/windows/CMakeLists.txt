# ./dev test-windows runs the unit tests of a Windows build, and the pytest files here, under Wine.
if(WIN32)
  otscope_unit_tests(otscope_platform)
  add_executable(pipe_server pipe_server.c)
  target_link_libraries(pipe_server PRIVATE otscope_platform)
  set_target_properties(pipe_server PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endif()
