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
  # g++ spends a tenth of its time collecting garbage, unless it may use half a gigabyte first.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=524288>)
  # Sealing cannot hide a unique symbol.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
  if(NOT celrast_IS_TOP_LEVEL AND CELRAST_ALWAYS_OPTIMIZE)
    # Unoptimised, the SIMD code is too slow to use, even for the tests of a project that is being debugged.
    target_compile_options(${target} PRIVATE -O2)
  endif()
  if(CELRAST_WERROR)
    target_compile_options(${target} PRIVATE -Werror -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                                             -Wno-missing-field-initializers)
  endif()
  if(CELRAST_SANITIZE)
    target_compile_options(${target} PRIVATE -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_definitions(${target} PRIVATE CELRAST_SANITIZED)
    target_link_options(${target} PRIVATE -fsanitize=address,undefined)
  endif()
endfunction()

# For code that runs once for a file or a picture. g++ compiles -Og as quickly as -O0, to less than half the size, and
# so fewer pages are loaded when the program starts. To clang, -Og is -O1.
set(CELRAST_LEAST_OPTIMIZATION $<IF:$<CXX_COMPILER_ID:GNU>,-Og,-O0>)

# Gives each unit in `list` only the optimisation that it gains from, and sorts the most optimised first. The
# linker keeps the first copy that it meets of an inline function, such as those of std::string.
function(celrast_optimize_less list)
  if(NOT CMAKE_BUILD_TYPE MATCHES "Rel" AND NOT CELRAST_SANITIZE AND (celrast_IS_TOP_LEVEL OR NOT CELRAST_ALWAYS_OPTIMIZE))
    return()
  endif()
  foreach(unit IN LISTS ${list})
    get_filename_component(name ${unit} NAME)
    if(name MATCHES "^src\\.(batch|shading)")
      set(level 0) # It runs once for a file or a picture.
    elseif(name MATCHES "^src\\.(scene|assets\\.formats\\.scenes)")
      set(level 1) # It runs for each key or object.
    elseif(name MATCHES "^src\\.(image\\.cpp|assets\\.formats\\.(meshes|obj))")
      set(level 3) # It loops over every pixel or every character.
    else()
      set(level 2)
    endif()
    if(CELRAST_SANITIZE)
      # Instrumented code takes longer to optimise than the tests take to run it, unless it handles every pixel.
      if(name MATCHES "^src\\.assets")
        set(level 0)
      endif()
      math(EXPR level "${level} / 2")
    endif()
    if(level EQUAL 0)
      set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS ${CELRAST_LEAST_OPTIMIZATION})
    else()
      set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS -O${level})
    endif()
    if(level LESS 2 AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
      # At these levels g++ cannot see which member of a variant or an optional is in use, and warns of them all.
      set_property(SOURCE ${unit} APPEND PROPERTY COMPILE_OPTIONS -Wno-maybe-uninitialized)
    endif()
    list(APPEND at_${level} ${unit})
  endforeach()
  set(${list} ${at_3} ${at_2} ${at_1} ${at_0} PARENT_SCOPE)
endfunction()

# The tables of glslang and SPIRV-Tools hold ten thousand addresses, which the loader adjusts each time that a program
# starts. Packed, their list takes 2 pages and not 75. Not every linker and C library agree on how, so this is tried.
function(celrast_pack_relocations target)
  if(CMAKE_CROSSCOMPILING)
    return()
  endif()
  include(CheckCXXSourceRuns)
  set(CMAKE_REQUIRED_LINK_OPTIONS LINKER:-z,pack-relative-relocs,--fatal-warnings)
  check_cxx_source_runs("#include <cstdio>\nconst char* volatile text = \"\";\nint main() { return std::puts(text) < 0; }"
                        CELRAST_PACKED_RELOCATIONS_WORK)
  if(CELRAST_PACKED_RELOCATIONS_WORK)
    target_link_options(${target} PRIVATE LINKER:-z,pack-relative-relocs)
  endif()
endfunction()
