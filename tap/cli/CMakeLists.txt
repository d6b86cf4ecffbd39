file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(otscope ${sources})
target_link_libraries(otscope PRIVATE
  otscope_options
  otscope_input
  otscope_console
  otscope_sim
)
otscope_program(otscope)
