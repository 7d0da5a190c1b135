find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_support PUBLIC tercet fmt::fmt GTest::gtest GTest::gtest_main)
target_compile_definitions(test_support PUBLIC TERCET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
tercet_unity(test_support)

# One program for each folder of src/, and one target for them all.
add_custom_target(cpp_tests)
foreach(folder IN LISTS library_folders)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(${folder}_tests ${sources})
    # Tests spend their time in the library, and compile much faster unoptimised.
    target_compile_options(${folder}_tests PRIVATE -O0)
    target_link_libraries(${folder}_tests PRIVATE test_support)
    tercet_unity(${folder}_tests)
    add_dependencies(cpp_tests ${folder}_tests)
    # In halves, since one program takes most of the time.
    foreach(half 0 1)
      add_test(NAME ${folder}_${half} COMMAND ${folder}_tests --gtest_brief=1)
      set_tests_properties(${folder}_${half} PROPERTIES
        ENVIRONMENT "GTEST_TOTAL_SHARDS=2;GTEST_SHARD_INDEX=${half}")
    endforeach()
  endif()
endforeach()

# fuzz/run links and runs these. Compiling them here keeps them in step with the library.
add_library(fuzz_targets OBJECT ${PROJECT_SOURCE_DIR}/fuzz/targets.cpp)
target_compile_options(fuzz_targets PRIVATE -O0)
target_link_libraries(fuzz_targets PRIVATE test_support)

# For `bench/run engines`. It needs the library's inner headers, as the tests do.
add_executable(engines_bench ${PROJECT_SOURCE_DIR}/bench/engines.cpp)
target_compile_options(engines_bench PRIVATE -O0)
target_include_directories(engines_bench PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(engines_bench PRIVATE tercet fmt::fmt)
