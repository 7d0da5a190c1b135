find_path(HIGHS_INCLUDE_DIR interfaces/highs_c_api.h PATH_SUFFIXES highs)
find_library(HIGHS_LIBRARY highs)
if(NOT HIGHS_INCLUDE_DIR OR NOT HIGHS_LIBRARY MATCHES "\\.so$")
  message(FATAL_ERROR "HiGHS's shared library was not found. Run ./tercet, which installs it, or add "
                      "the folder that holds its include/ and lib/ to CMAKE_PREFIX_PATH.")
endif()
target_include_directories(tercet SYSTEM PRIVATE ${HIGHS_INCLUDE_DIR})

# It is not linked, but loaded when it is needed, from the RPATH. Unlike a RUNPATH, an RPATH also
# serves what a library needs in turn, and a load that a sanitizer intercepts.
cmake_path(GET HIGHS_LIBRARY PARENT_PATH highs_folder)
list(APPEND CMAKE_BUILD_RPATH ${highs_folder})
target_link_options(tercet INTERFACE LINKER:--disable-new-dtags)
target_link_libraries(tercet PRIVATE ${CMAKE_DL_LIBS})
