# With clang, CMake would pick LLVM's tools, which lack --force-group-allocation.
find_program(CELRAST_GNU_LD NAMES ${CMAKE_LIBRARY_ARCHITECTURE}-ld.bfd ld.bfd ld REQUIRED)
find_program(CELRAST_GNU_OBJCOPY NAMES ${CMAKE_LIBRARY_ARCHITECTURE}-objcopy objcopy REQUIRED)

# Links the objects of some TARGETS, other OBJECTS and what they use of some ARCHIVES into the one file `object`, and
# makes every symbol in it local but those that match the pattern KEEP. Nothing outside can then replace those symbols,
# call them or clash with them.
function(celrast_seal object)
  cmake_parse_arguments(PARSE_ARGV 1 seal "" KEEP "TARGETS;OBJECTS;ARCHIVES")
  foreach(target IN LISTS seal_TARGETS)
    list(APPEND seal_OBJECTS "$<FILTER:$<TARGET_OBJECTS:${target}>,INCLUDE,\\.o$>")
  endforeach()
  get_filename_component(name ${object} NAME_WE)
  add_custom_command(
    OUTPUT ${object}
    COMMAND ${CELRAST_GNU_LD} -r --force-group-allocation -o ${object} ${seal_OBJECTS} --start-group ${seal_ARCHIVES}
            --end-group
    COMMAND ${celrast_SOURCE_DIR}/cmake/hide-symbols ${CMAKE_NM} ${CELRAST_GNU_OBJCOPY} ${seal_KEEP} ${object}
    DEPENDS ${seal_TARGETS} ${seal_OBJECTS}
    COMMENT "Sealing ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)
endfunction()
