# `cmake --install` and CPack: the program, a shared library, its headers, the schema and a config.

# Finds the libraries that are installed beside Tercet.
set(bundle_folder ${CMAKE_INSTALL_LIBDIR}/tercet)
function(tercet_use_bundle target way_to_prefix)
  set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN/${way_to_prefix}/${bundle_folder})
endfunction()
tercet_use_bundle(tercet_cli ..)

file(REAL_PATH ${HIGHS_LIBRARY} highs_file)
set(highs_licence ${highs_folder}/../share/doc/HIGHS/LICENSE.txt)

if(SKBUILD)
  return()
endif()

# ./tercet runs the program from the build folder. CMake's own path for that ends in an empty entry,
# which would load libraries from the user's current folder.
set_target_properties(tercet_cli PROPERTIES BUILD_WITH_INSTALL_RPATH ON)
if(NOT highs_folder IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
  file(RELATIVE_PATH way_to_highs ${PROJECT_BINARY_DIR} ${highs_folder})
  set_property(TARGET tercet_cli APPEND PROPERTY INSTALL_RPATH $ORIGIN/${way_to_highs})
endif()

# Shared, so that a program that uses it needs none of our dependencies to build.
file(CONFIGURE OUTPUT shared_library.cpp CONTENT "")
add_library(tercet_shared SHARED ${PROJECT_BINARY_DIR}/shared_library.cpp)
target_link_libraries(tercet_shared PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,tercet>)
target_compile_features(tercet_shared INTERFACE cxx_std_20)
set_target_properties(tercet_shared PROPERTIES
  OUTPUT_NAME tercet
  EXPORT_NAME tercet
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
file(RELATIVE_PATH library_to_prefix /prefix/${CMAKE_INSTALL_LIBDIR} /prefix)
tercet_use_bundle(tercet_shared ${library_to_prefix})

install(TARGETS tercet_cli)
install(FILES ${highs_file} DESTINATION ${bundle_folder} RENAME libhighs.so)
install(TARGETS tercet_shared EXPORT tercet INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/tercet TYPE INCLUDE)
install(DIRECTORY schema examples DESTINATION ${CMAKE_INSTALL_DATADIR}/tercet)
install(DIRECTORY python/tercet/_deploy DESTINATION ${CMAKE_INSTALL_DATADIR}/tercet
        PATTERN __pycache__ EXCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES ${highs_licence} TYPE DOC RENAME copyright.highs OPTIONAL)
foreach(package libfmt-dev libpugixml-dev libyaml-dev) # The program holds copies of these.
  install(FILES /usr/share/doc/${package}/copyright TYPE DOC RENAME copyright.${package} OPTIONAL)
endforeach()

include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tercet)
write_basic_package_version_file(tercet-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT tercet NAMESPACE tercet:: FILE tercet-config.cmake DESTINATION ${config_folder})
install(FILES ${PROJECT_BINARY_DIR}/tercet-config-version.cmake DESTINATION ${config_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Tercet authors")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Places the tasks of a workflow on edge, hub and cloud devices for the best mix\n"
  "of latency, energy and reliability, and proves the schedule optimal.")
string(JOIN "" CPACK_DEBIAN_PACKAGE_DESCRIPTION ${CPACK_DEBIAN_PACKAGE_DESCRIPTION})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${highs_folder})
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
