find_package(Catch2 REQUIRED)
include(Catch)

add_library(test_support OBJECT support/source_folder.cpp)
celrast_configure(test_support)
target_compile_definitions(test_support PRIVATE CELRAST_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Each folder of *_test.cpp files becomes one program, test_<folder>.
file(GLOB test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_files REPLACE "/.*" "" OUTPUT_VARIABLE areas)
list(REMOVE_DUPLICATES areas)
foreach(area IN LISTS areas)
  file(GLOB sources CONFIGURE_DEPENDS ${area}/*.cpp)
  celrast_make_units(sources ${sources})
  file(GLOB kernels CONFIGURE_DEPENDS ${area}/kernel/*.cpp)
  if(kernels)
    celrast_add_kernels(test_${area} objects ${kernels})
    list(APPEND sources ${objects})
  endif()
  add_executable(test_${area} ${sources})
  celrast_configure(test_${area})
  # Test code gains nothing from the optimiser, and Catch2's macros are slow to optimise.
  target_compile_options(test_${area} PRIVATE -O0)
  target_include_directories(test_${area} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(test_${area} PRIVATE test_support celrast_internal Catch2::Catch2WithMain)
  catch_discover_tests(test_${area} TEST_PREFIX "${area}: ")
endforeach()

# An old processor shows any instruction that has leaked out of a kernel. The sanitizers cannot run under QEMU.
find_program(CELRAST_QEMU qemu-x86_64)
if(CELRAST_QEMU AND "sse4" IN_LIST CELRAST_ISAS AND NOT CELRAST_SANITIZE)
  foreach(processor IN ITEMS Nehalem Haswell)
    add_test(NAME "golden: the same on ${processor}"
             COMMAND ${CELRAST_QEMU} -cpu ${processor} $<TARGET_FILE:test_golden> "every scene matches its golden")
  endforeach()
endif()

# Each *_test.py file is one test, which runs the program. The system's Python is the one that has Debian's modules.
find_program(CELRAST_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "/(.*)_test.py" ": \\1" name ${script})
  add_test(NAME ${name} COMMAND ${CELRAST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_property(TEST ${name} PROPERTY ENVIRONMENT PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support
               CELRAST_BUILD=${PROJECT_BINARY_DIR} CXX=${CMAKE_CXX_COMPILER})
endforeach()
