# otscope_wireshark_install(FOLDER WHAT...): install(WHAT...) into one of Wireshark's own folders.
#
# Wireshark looks nowhere else, so the default prefix /usr/local gives way to Wireshark's prefix.
# Any other prefix, and DESTDIR, are honoured.
function(otscope_wireshark_install folder)
  file(RELATIVE_PATH destination ${WIRESHARK_PREFIX} ${folder})
  install(CODE "set(chosen_prefix \"\${CMAKE_INSTALL_PREFIX}\")
    if(chosen_prefix STREQUAL \"/usr/local\")
      set(CMAKE_INSTALL_PREFIX \"${WIRESHARK_PREFIX}\")
    endif()" COMPONENT wireshark)
  install(${ARGN} DESTINATION ${destination} COMPONENT wireshark)
  install(CODE "set(CMAKE_INSTALL_PREFIX \"\${chosen_prefix}\")" COMPONENT wireshark)
endfunction()
