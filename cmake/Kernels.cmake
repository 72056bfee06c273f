# Kernels: the code that is compiled once for each instruction set, in a namespace of that name.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
  set(CELRAST_ISAS sse4 avx2 avx512 CACHE STRING "The instruction sets to build for. Fewer build sooner.")
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  set(CELRAST_ISAS neon)
else()
  message(FATAL_ERROR "celrast runs on x86-64 and ARM64, not on ${CMAKE_SYSTEM_PROCESSOR}")
endif()
list(JOIN CELRAST_ISAS " " celrast_built_isas)

set(celrast_flags_sse4 -msse4.2 -mpopcnt)
set(celrast_flags_avx2 ${celrast_flags_sse4} -mavx2 -mbmi -mbmi2 -mfma -mf16c)
set(celrast_flags_avx512 ${celrast_flags_avx2} -mavx512f -mavx512vl -mavx512dq -mavx512bw)
# Highway declares its NEON functions with the crypto extension. None of those instructions is used.
set(celrast_flags_neon -march=armv8-a+crypto)

# Compiles the remaining arguments for each instruction set, and sets `objects` to one object file for each.
#
# A kernel's copy of an inline function, say of std::vector, holds instructions that an older processor lacks, and the
# linker could hand that copy to everyone. So each set is linked on its own first, and all its symbols are made local
# but the entry points, whose names end in _for_isa. For the same reason a kernel must have no global constructor.
function(celrast_add_kernels name objects)
  set(result "")
  celrast_make_units(units ${ARGN})
  list(LENGTH units unit_count)
  foreach(isa IN LISTS CELRAST_ISAS)
    set(target ${name}_${isa})
    add_library(${target} OBJECT ${units})
    celrast_configure(${target})
    set_target_properties(${target} PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF UNITY_BUILD OFF)
    target_include_directories(${target} SYSTEM PRIVATE $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)
    target_compile_definitions(${target} PRIVATE CELRAST_ISA=${isa} HWY_COMPILE_ONLY_STATIC HWY_DISABLE_PCLMUL_AES
                                                 HWY_IS_DEBUG_BUILD=0)
    target_compile_options(${target} PRIVATE ${celrast_flags_${isa}} -fno-lto -fno-strict-aliasing)
    # g++ 12 forgets, in a precompiled header, that Highway has switched off these false warnings about intrinsics.
    target_compile_options(${target} PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized;-Wno-uninitialized>")
    if(unit_count GREATER 1)
      target_precompile_headers(${target} PRIVATE <algorithm> <array> <cmath> <memory> <mutex> <optional> <span> <vector>
                                <hwy/highway.h>)
    endif()
    set(object ${CMAKE_CURRENT_BINARY_DIR}/${target}.o)
    celrast_seal(${object} KEEP _ZN7celrast*_for_isaI* TARGETS ${target})
    list(APPEND result ${object})
  endforeach()
  set(${objects} ${result} PARENT_SCOPE)
endfunction()
