# A project with one golden-image test. It uses an installed celrast, or fetches one:
#
#   cmake -S . -B build [-DCELRAST_GIT_URL=URL] && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.21)
project(golden_test LANGUAGES CXX)

set(CELRAST_GIT_URL "" CACHE STRING "A celrast repository to build from, instead of the installed package")
set(CELRAST_GIT_TAG main CACHE STRING "Its branch, tag or commit")
if(CELRAST_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(celrast GIT_REPOSITORY ${CELRAST_GIT_URL} GIT_TAG ${CELRAST_GIT_TAG})
  FetchContent_MakeAvailable(celrast)
else()
  find_package(celrast 1.0 REQUIRED)
endif()
find_package(Catch2 REQUIRED)

add_executable(draw draw.cpp)
target_link_libraries(draw PRIVATE celrast::celrast)

add_executable(ring_test ring_test.cpp)
target_link_libraries(ring_test PRIVATE celrast::celrast Catch2::Catch2WithMain)

enable_testing()
add_test(NAME ring COMMAND ring_test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(ring PROPERTIES ENVIRONMENT CELRAST_FAILURES=${PROJECT_BINARY_DIR}/failures)
