# The front end for users' shaders: glslang, and the validator of SPIRV-Tools. Both are linked statically.
find_path(CELRAST_GLSLANG_INCLUDE_DIR glslang/Public/ShaderLang.h REQUIRED)
find_path(CELRAST_SPIRV_INCLUDE_DIR spirv/unified1/spirv.h REQUIRED)
include_directories(SYSTEM ${CELRAST_GLSLANG_INCLUDE_DIR} ${CELRAST_SPIRV_INCLUDE_DIR})

# A library comes before those that it uses.
foreach(name IN ITEMS SPIRV glslang MachineIndependent GenericCodeGen OGLCompiler OSDependent
                      glslang-default-resource-limits SPIRV-Tools)
  find_library(CELRAST_${name}_LIBRARY NAMES lib${name}.a REQUIRED)
  set(archive ${CELRAST_${name}_LIBRARY})
  if(name STREQUAL "MachineIndependent")
    # In our copy, constants are worked out by front_end/folding_math.cpp, and not by the C library.
    set(renames sin cos tan asin acos atan atan2 exp exp2 log log2 pow)
    list(TRANSFORM renames REPLACE ".+" "--redefine-sym=\\0=celrast_folded_\\0")
    # These calls go through front_end/glslang_limits.h. The members that define them stay as they were.
    list(APPEND renames
         --redefine-sym=_ZN7glslang10TPpContext11TokenStream8getTokenERNS_17TParseContextBaseEPNS_8TPpTokenE=celrast_next_macro_token
         --redefine-sym=_ZN7glslang10TPpContext20pushTokenStreamInputERNS0_11TokenStreamEb=celrast_push_macro_argument
         --redefine-sym=_ZN7glslang10TPpContext8tokenizeERNS_8TPpTokenE=celrast_next_token
         --redefine-sym=_ZN7glslang14TPoolAllocator8allocateEm=celrast_pool_allocate)
    set(members PpTokens.cpp.o PpScanner.cpp.o PoolAlloc.cpp.o)
    set(copy ${PROJECT_BINARY_DIR}/libMachineIndependent.a)
    execute_process(COMMAND ${CELRAST_GNU_OBJCOPY} -D ${renames} ${archive} ${copy}.new COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND ${CMAKE_AR} x ${archive} ${members} WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
                    COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND ${CMAKE_AR} rD ${copy}.new ${members} WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
                    COMMAND_ERROR_IS_FATAL ANY)
    file(COPY_FILE ${copy}.new ${copy} ONLY_IF_DIFFERENT)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${archive})
    set(archive ${copy})
  endif()
  list(APPEND CELRAST_ARCHIVES ${archive})
endforeach()
