# libFuzzer programs, one for each reader. fuzz/run builds and runs them.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "CELRAST_FUZZ needs clang")
endif()

function(celrast_instrument target)
  celrast_configure(${target})
  target_compile_options(${target} PRIVATE -O1 -g1 -fsanitize=fuzzer-no-link,address,undefined
                                           -fno-sanitize-recover=all)
  target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_libraries(${target} PRIVATE ${CELRAST_ARCHIVES} ${CELRAST_SHARED_FALLBACKS} ${CELRAST_LIBRARIES}
                                          ${CELRAST_HEADER_LIBRARIES})
endfunction()

function(celrast_fuzzer name source)
  add_executable(fuzz_${name} ${source} ../tests/support/source_folder.cpp)
  celrast_instrument(fuzz_${name})
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(fuzz_${name} PRIVATE CELRAST_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                  CELRAST_FUZZ_FORMAT="${name}")
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer,address,undefined)
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
endfunction()

# Instrumented copies of the readers alone, so that a model's fuzzer does not wait for the renderer to compile.
file(GLOB_RECURSE asset_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/base/*.cpp ${PROJECT_SOURCE_DIR}/src/assets/*.cpp)
celrast_make_units(units ${asset_sources})
add_library(fuzzed_assets OBJECT ${units})
celrast_instrument(fuzzed_assets)
file(GLOB_RECURSE scene_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/scene/*.cpp)
celrast_make_units(units ${scene_sources})
add_library(fuzzed_scene OBJECT ${units})
celrast_instrument(fuzzed_scene)

foreach(format IN ITEMS obj gltf fbx 3mf stl ply)
  celrast_fuzzer(${format} model.cpp fuzzed_assets)
endforeach()
foreach(format IN ITEMS vrm bvh)
  celrast_fuzzer(${format} character.cpp fuzzed_assets)
endforeach()
celrast_fuzzer(picture picture.cpp fuzzed_assets)
celrast_fuzzer(scene scene.cpp fuzzed_scene fuzzed_assets celrast_internal)

# The compiler of users' shaders, with its interpreter for one instruction set, which therefore needs no sealing.
list(GET CELRAST_ISAS 0 celrast_built_isas)
file(GLOB_RECURSE compiler_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/shading/compiler/*.cpp)
celrast_make_units(units ${compiler_sources})
add_library(fuzzed_compiler OBJECT ${units} ../src/shading/kernel/sampler.cpp ../src/simd/isa.cpp)
celrast_instrument(fuzzed_compiler)
target_compile_options(fuzzed_compiler PRIVATE -fno-sanitize=vptr) # Debian's glslang has no run-time type information.
target_compile_definitions(fuzzed_compiler PUBLIC CELRAST_ISA=${celrast_built_isas} HWY_COMPILE_ONLY_STATIC
                                                  HWY_DISABLE_PCLMUL_AES)
target_compile_options(fuzzed_compiler PUBLIC ${celrast_flags_${celrast_built_isas}} -fno-strict-aliasing)
foreach(format IN ITEMS glsl spirv)
  celrast_fuzzer(${format} shader.cpp fuzzed_compiler fuzzed_assets)
endforeach()
