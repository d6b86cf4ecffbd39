otscope_library(otscope_options otscope_output)
target_compile_definitions(otscope_options PUBLIC OTSCOPE_VERSION="${PROJECT_VERSION}")

# otscope_program(TARGET): installs a program that calls program_main, with the man pages and the
# bash completion that it writes from its own tables.
function(otscope_program target)
  install(TARGETS ${target})
  if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    message(STATUS "${target}: no man pages or completion, because it cannot run here")
    return()
  endif()
  set(folder ${PROJECT_BINARY_DIR}/manuals/${target})
  add_custom_command(OUTPUT ${folder}/completion.bash
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${folder}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND ${target} --write-manuals ${folder}
    DEPENDS ${target} VERBATIM)
  add_custom_target(${target}_manuals ALL DEPENDS ${folder}/completion.bash)
  get_target_property(name ${target} OUTPUT_NAME)
  if(NOT name)
    set(name ${target})
  endif()
  install(DIRECTORY ${folder}/ DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 FILES_MATCHING PATTERN *.1)
  install(FILES ${folder}/completion.bash RENAME ${name}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endfunction()
