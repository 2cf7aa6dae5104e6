find_package(GTest REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(percuss_tests ${sources})
target_include_directories(percuss_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(percuss_tests PRIVATE -O0)
target_precompile_headers(percuss_tests PRIVATE ${PERCUSS_COMMON_HEADERS} <gtest/gtest.h>)
target_link_libraries(percuss_tests PRIVATE percuss_engine GTest::gtest_main)

# Never built: it gives clang-tidy the flags of the sources that this build does not need.
file(GLOB others CONFIGURE_DEPENDS ../fuzz/*.cpp ../benchmarks/*.cpp)
add_library(only_linted OBJECT EXCLUDE_FROM_ALL ${others})
target_link_libraries(only_linted PRIVATE percuss_engine)

# The tests find their fixtures, and ../shared when it exists, from the project's root.
add_test(NAME unit COMMAND percuss_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# The system's Python comes first: it is the one that sees the distribution's NumPy and VTK.
find_program(PERCUSS_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME pytest COMMAND ${PERCUSS_TEST_PYTHON} -m pytest -q -n auto -m "not slow" tests
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(pytest PROPERTIES ENVIRONMENT PERCUSS=$<TARGET_FILE:percuss>)
