# The Python package, as the install component "python": the module, the program, and every library
# that they need beyond zlib and the C and C++ runtimes.
find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "The Python module needs Python 3.11 or later with its headers. On Debian or "
                      "Ubuntu:\n  sudo apt-get install python3-dev")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "The Python module needs nanobind:\n  pip install nanobind")
endif()

nanobind_add_module(tercet_python NB_SUPPRESS_WARNINGS bindings.cpp)
if(TARGET nanobind-static)
  target_compile_options(nanobind-static PRIVATE -w) # Its warnings are not ours to mend.
endif()
set_target_properties(tercet_python PROPERTIES OUTPUT_NAME _core)
target_include_directories(tercet_python PRIVATE ../src)
target_link_libraries(tercet_python PRIVATE tercet)
target_link_options(tercet_python PRIVATE LINKER:--exclude-libs,ALL)
tercet_use_bundle(tercet_python .)

set(in_package COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY tercet DESTINATION . ${in_package} PATTERN __pycache__ EXCLUDE)
install(TARGETS tercet_python RUNTIME_DEPENDENCY_SET bundled DESTINATION tercet ${in_package})
install(FILES ${highs_file} DESTINATION tercet/${bundle_folder} RENAME libhighs.so ${in_package})
install(TARGETS tercet_cli RUNTIME_DEPENDENCY_SET bundled DESTINATION tercet/bin ${in_package})
install(RUNTIME_DEPENDENCY_SET bundled DESTINATION tercet/${bundle_folder} ${in_package}
  PRE_EXCLUDE_REGEXES "^ld-" "^lib(c|m|dl|rt|pthread|gcc_s|stdc\\+\\+)\\.so")

# The licences of the bundled libraries, from where HiGHS and Debian keep them.
install(FILES ${highs_licence} DESTINATION tercet/licenses RENAME highs ${in_package} OPTIONAL)
foreach(package libfmt-dev libgraphviz-dev libpugixml-dev libyaml-dev)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION tercet/licenses RENAME ${package}
          ${in_package} OPTIONAL)
endforeach()
