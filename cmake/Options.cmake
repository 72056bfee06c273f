# Compiler settings for the project's own targets. None of them reaches a user's code.
function(celrast_configure target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                                             CXX_VISIBILITY_PRESET hidden)
  target_include_directories(${target} PRIVATE ${celrast_SOURCE_DIR}/include ${celrast_SOURCE_DIR}/src)
  # Fused multiply-adds round differently, and both the compiler and Eigen's vector code would use them where they can.
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off -fno-math-errno)
  target_compile_definitions(${target} PRIVATE EIGEN_DONT_VECTORIZE CELRAST_VERSION="${celrast_VERSION}")
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                                           -Wno-missing-field-initializers)
  if(NOT celrast_IS_TOP_LEVEL)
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
