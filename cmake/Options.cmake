# Compiler settings for the project's own targets. None of them reaches a user's code.
function(celrast_configure target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                                             CXX_VISIBILITY_PRESET hidden)
  target_include_directories(${target} PRIVATE ${celrast_SOURCE_DIR}/include ${celrast_SOURCE_DIR}/src
                                               ${celrast_SOURCE_DIR})
  # Fused multiply-adds round differently, and both the compiler and Eigen's vector code would use them where they can.
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off -fno-math-errno)
  target_compile_definitions(${target} PRIVATE EIGEN_DONT_VECTORIZE CELRAST_VERSION="${celrast_VERSION}"
                                               CELRAST_BUILT_ISAS="${celrast_built_isas}")
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                                           -Wno-missing-field-initializers)
  # Sealing cannot hide a unique symbol.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
  if(NOT celrast_IS_TOP_LEVEL AND CELRAST_ALWAYS_OPTIMIZE)
    # Unoptimised, the SIMD code is too slow to use, even for the tests of a project that is being debugged.
    target_compile_options(${target} PRIVATE -O2)
  endif()
  if(CELRAST_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(CELRAST_SANITIZE)
    target_compile_options(${target} PRIVATE -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${target} PRIVATE -fsanitize=address,undefined)
  endif()
endfunction()

# Of the given units, those that no picture waits for get -O1, which compiles in half the time.
function(celrast_optimize_less)
  list(FILTER ARGN INCLUDE REGEX "/src\\.(api|batch|scene\\.(keys|schema|syntax)|assets\\.formats\\.gltf)[^/]*$")
  if(ARGN AND (CMAKE_BUILD_TYPE MATCHES "Rel" OR (NOT celrast_IS_TOP_LEVEL AND CELRAST_ALWAYS_OPTIMIZE)))
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -O1)
  endif()
endfunction()
