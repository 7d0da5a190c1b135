cmake_minimum_required(VERSION 3.24)
project(tercet VERSION 0.1.0 DESCRIPTION "Exact scheduler for IoT workflows" LANGUAGES CXX)

option(TERCET_TESTS "Build the C++ tests" OFF)
option(TERCET_PYTHON "Build the Python module" OFF)
option(TERCET_UNITY "Compile each folder as one file: a faster full build, a slower rebuild" OFF)
option(TERCET_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)
set(TERCET_FOLDERS "" CACHE STRING "Build only these folders of src/, and no program; empty for all")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# Fused multiply-adds would make results differ from one processor to the next.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off
                    -fno-semantic-interposition)
# When it optimises, GCC 12 sees overlapping copies in plain operations on strings.
add_compile_options($<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-Wno-restrict>)
if(TERCET_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/unity.cmake)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

# Each folder includes only those before it.
set(library_folders model check schedule compile solve study io sweep deploy report)
if(TERCET_FOLDERS)
  set(library_folders ${TERCET_FOLDERS})
endif()

add_library(tercet STATIC)
add_library(tercet::tercet ALIAS tercet)
target_compile_features(tercet PUBLIC cxx_std_20)
target_include_directories(tercet PUBLIC include PRIVATE src)
target_link_libraries(tercet PRIVATE fmt::fmt Threads::Threads)
foreach(folder IN LISTS library_folders)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${folder}/*.cpp)
  target_sources(tercet PRIVATE ${sources})
  # Each part that needs a library of its own, or files embedded, says so in its folder.
  file(GLOB_RECURSE parts CONFIGURE_DEPENDS src/${folder}/part.cmake)
  foreach(part IN LISTS parts)
    include(${part})
  endforeach()
endforeach()
set_source_files_properties(src/model/version.cpp PROPERTIES
  COMPILE_DEFINITIONS TERCET_VERSION="${PROJECT_VERSION}")
tercet_unity(tercet)

if(TERCET_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TERCET_FOLDERS)
  return()
endif()

find_package(CLI11 REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(tercet_cli ${sources})
set_target_properties(tercet_cli PROPERTIES OUTPUT_NAME tercet)
target_include_directories(tercet_cli PRIVATE src)
target_link_libraries(tercet_cli PRIVATE tercet fmt::fmt CLI11::CLI11)
tercet_unity(tercet_cli)

include(cmake/program.cmake)
include(cmake/install.cmake)
if(TERCET_PYTHON)
  add_subdirectory(python)
endif()
