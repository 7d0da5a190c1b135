# Loading shared libraries takes longer than proving a small problem, above all the C++ runtime. So
# the program holds its own copy of each that has a static form. Libraries that it then has no use
# for are dropped; where a static form is missing, the shared one serves.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;LINKER:--as-needed" can_link_statically)
if(NOT can_link_statically)
  return()
endif()
target_link_options(tercet_cli PRIVATE -static-libstdc++ LINKER:--as-needed)

foreach(name yaml pugixml)
  find_library(${name}_ARCHIVE lib${name}.a)
  if(${name}_ARCHIVE)
    target_link_libraries(tercet_cli PRIVATE ${${name}_ARCHIVE})
  endif()
endforeach()

# Debian has no static fmt, and its header-only form would slow every file's compilation.
if(fmt_VERSION_MAJOR EQUAL 9)
  target_sources(tercet_cli PRIVATE ${CMAKE_CURRENT_LIST_DIR}/fmt_instances.cpp)
endif()
