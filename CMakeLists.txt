cmake_minimum_required(VERSION 3.21)
project(celrast VERSION 1.1.0 DESCRIPTION "An offline CPU rasterizer for toon-shaded pictures" LANGUAGES CXX)

option(CELRAST_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CELRAST_WERROR "Switch on compiler warnings, as errors" OFF)
option(CELRAST_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(CELRAST_ALWAYS_OPTIMIZE "Optimise celrast even inside a debug build of another project" ON)
option(CELRAST_FUZZ "Build the libFuzzer programs in fuzz/ (clang only)" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Options.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Embedded.cmake)
include(cmake/Units.cmake)
include(cmake/Seal.cmake)
include(cmake/Glslang.cmake)
include(cmake/Kernels.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.cpp)
# Moves the sources that match `pattern` out of `sources`, into a list of absolute paths.
macro(celrast_take list pattern)
  set(${list} ${sources})
  list(FILTER ${list} INCLUDE REGEX "${pattern}")
  list(TRANSFORM ${list} PREPEND ${PROJECT_SOURCE_DIR}/)
  list(FILTER sources EXCLUDE REGEX "${pattern}")
endmacro()
celrast_take(kernel_sources "/kernel/|^src/shading/models/")
celrast_take(main_source "^src/cli/main.cpp")
celrast_take(cli_sources "^src/cli/")
celrast_take(library_sources ".")

celrast_add_kernels(celrast kernel_objects ${kernel_sources})

celrast_make_units(units ${library_sources})
celrast_optimize_less(units)
if(CELRAST_SANITIZE)
  # Debian's glslang has no run-time type information, which this check needs.
  set_property(SOURCE ${PROJECT_BINARY_DIR}/units/src.shading.compiler.front_end.glslang.cpp APPEND
               PROPERTY COMPILE_OPTIONS -fno-sanitize=vptr)
endif()
add_library(celrast_objects OBJECT ${units})
celrast_configure(celrast_objects)
target_link_libraries(celrast_objects PRIVATE ${CELRAST_LIBRARIES} ${CELRAST_HEADER_LIBRARIES})

# The test report's page is compiled in, as a string literal.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/batch/golden/report.html)
file(READ src/batch/golden/report.html report_page)
file(CONFIGURE OUTPUT generated/report.html.inc CONTENT "R\"page(@report_page@)page\"" @ONLY)
target_include_directories(celrast_objects PRIVATE ${PROJECT_BINARY_DIR}/generated)

# What the program, the tests and the benchmarks link.
add_library(celrast_internal STATIC $<TARGET_OBJECTS:celrast_objects> ${kernel_objects})
set_target_properties(celrast_internal PROPERTIES LINKER_LANGUAGE CXX)
target_link_libraries(celrast_internal PUBLIC ${CELRAST_ARCHIVES} ${CELRAST_SHARED_FALLBACKS} ${CELRAST_LIBRARIES}
                                              ${CELRAST_HEADER_LIBRARIES})

# What users link: the same code with the archives inside, and no symbol showing that is not celrast's.
celrast_seal(${PROJECT_BINARY_DIR}/libcelrast.o KEEP *7celrast* TARGETS celrast_objects OBJECTS ${kernel_objects}
             ARCHIVES ${CELRAST_ARCHIVES})
add_library(celrast STATIC ${PROJECT_BINARY_DIR}/libcelrast.o)
add_library(celrast::celrast ALIAS celrast)
add_dependencies(celrast celrast_internal)
set_target_properties(celrast PROPERTIES LINKER_LANGUAGE CXX)
target_compile_features(celrast PUBLIC cxx_std_20)
target_include_directories(celrast PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(celrast PRIVATE ${CELRAST_SHARED_FALLBACKS} "$<BUILD_INTERFACE:${CELRAST_LIBRARIES}>")

celrast_make_units(units ${cli_sources})
add_library(celrast_commands OBJECT ${units})
celrast_configure(celrast_commands)
# Nothing here is worth the time that optimising it would add to a build.
target_compile_options(celrast_commands PRIVATE ${CELRAST_LEAST_OPTIMIZATION})
target_link_libraries(celrast_commands PUBLIC celrast_internal PRIVATE CLI11::CLI11)
add_library(celrast_main OBJECT ${main_source})
celrast_configure(celrast_main)
target_compile_options(celrast_main PRIVATE ${CELRAST_LEAST_OPTIMIZATION})
target_link_libraries(celrast_main PRIVATE celrast_commands)
# The library's objects come first, so that their optimised copies of inline functions are the ones that are kept.
add_executable(celrast_cli $<TARGET_OBJECTS:celrast_objects>)
celrast_configure(celrast_cli)
set_target_properties(celrast_cli PROPERTIES OUTPUT_NAME celrast)
target_link_libraries(celrast_cli PRIVATE celrast_main celrast_commands)
set_target_properties(celrast_cli PROPERTIES LINKER_LANGUAGE CXX)
celrast_pack_relocations(celrast_cli)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(packaging)
  add_subdirectory(bench)
else()
  set_target_properties(celrast_commands celrast_main celrast_cli PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(CELRAST_FUZZ)
  add_subdirectory(fuzz)
endif()

if(CELRAST_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
