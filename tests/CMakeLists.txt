add_library(test_support INTERFACE)
target_include_directories(test_support INTERFACE .)
target_compile_definitions(test_support INTERFACE _GNU_SOURCE)
target_link_libraries(test_support INTERFACE otscope_session PkgConfig::CMOCKA)

file(GLOB areas CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER areas EXCLUDE REGEX /bench/CMakeLists.txt$) # built without the tests too
if(WIN32)
  list(FILTER areas EXCLUDE REGEX "/(console|e2e)/CMakeLists.txt$")
endif()
foreach(area IN LISTS areas)
  get_filename_component(folder ${area} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
