cmake_minimum_required(VERSION 3.21)
project(celrast VERSION 1.0.0 DESCRIPTION "An offline CPU rasterizer for toon-shaded pictures" LANGUAGES CXX)

option(CELRAST_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CELRAST_WERROR "Treat compiler warnings as errors" OFF)
option(CELRAST_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Options.cmake)
include(cmake/Dependencies.cmake)
# Only the headers of these are used, so a user of the installed library does not need them.
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
list(APPEND CELRAST_LIBRARIES Eigen3::Eigen nlohmann_json::nlohmann_json)
include(cmake/Kernels.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/[^/]*$")
list(REMOVE_ITEM library_sources ${CELRAST_KERNEL_SOURCES})
add_library(celrast STATIC ${library_sources} ${CELRAST_KERNEL_OBJECTS})
add_library(celrast::celrast ALIAS celrast)
celrast_configure(celrast)
target_compile_features(celrast PUBLIC cxx_std_20)
target_include_directories(celrast PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(celrast PRIVATE "$<BUILD_INTERFACE:${CELRAST_LIBRARIES}>")

# The test report's page is compiled in, as a string literal.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/batch/report.html)
file(READ src/batch/report.html report_page)
file(CONFIGURE OUTPUT generated/report.html.inc CONTENT "R\"page(@report_page@)page\"" @ONLY)
set_source_files_properties(src/batch/report.cpp PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/generated)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/main.cpp$")
add_library(celrast_commands OBJECT ${cli_sources})
celrast_configure(celrast_commands)
# Nothing here is worth the time that optimising it would add to a build.
target_compile_options(celrast_commands PRIVATE -O1)
target_link_libraries(celrast_commands PUBLIC celrast ${CELRAST_LIBRARIES} PRIVATE CLI11::CLI11)
add_executable(celrast_cli src/cli/main.cpp)
celrast_configure(celrast_cli)
set_target_properties(celrast_cli PROPERTIES OUTPUT_NAME celrast)
target_link_libraries(celrast_cli PRIVATE celrast_commands)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(packaging)
else()
  set_target_properties(celrast_commands celrast_cli PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(CELRAST_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
