# otscope_library(NAME [LIBRARY...]): a static library of every C file below the current folder.
function(otscope_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()
