# otscope_embed_dialects(C_FILE NAME...): writes the bytes of each NAME.dialect as C, in that order.
# CMake does it alone, since a cross build cannot run a program that it has built.
function(otscope_embed_dialects output)
  set(arrays "")
  set(files "")
  foreach(name IN LISTS ARGN)
    set(path ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${name}.dialect)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} hex HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
    string(REPLACE "0x0a," "0x0a,\n" bytes "${bytes}")
    string(MAKE_C_IDENTIFIER "${name}_text" array)
    string(APPEND arrays "static const uint8_t ${array}[] = {\n${bytes}};\n")
    string(APPEND files "    {NULL, ${array}, sizeof ${array}},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT "// Made by Embed.cmake.
#include \"dialects/dialects.h\"
${arrays}const otsc_dialect_file otsc_built_in_files[] = {
${files}    {NULL, NULL, 0},
};
")
endfunction()
