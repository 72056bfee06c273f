# Unity builds. A source file spends longer on the standard headers than on its own code, so the files of each folder
# are compiled as one unit, after a precompiled header. Names that are local to a file must differ within a folder.

# Sets `units` to one generated source file for each folder among the remaining arguments, which are absolute paths.
# A file that contains the words "Compiled alone" stays a unit of its own: it holds a third party's implementation, or
# includes one that the rest of its folder should not wait for.
function(celrast_make_units units)
  set(names "")
  set(result "")
  foreach(source IN LISTS ARGN)
    file(STRINGS ${source} alone REGEX "^// .*Compiled alone" LIMIT_INPUT 1024)
    file(RELATIVE_PATH path ${celrast_SOURCE_DIR} ${source})
    if(alone)
      string(REGEX REPLACE "\\.cpp$" "" name ${path})
    else()
      get_filename_component(name ${path} DIRECTORY)
    endif()
    string(REPLACE "/" "." name ${name})
    list(APPEND names ${name})
    string(APPEND text_${name} "#include \"${path}\"  // NOLINT(bugprone-suspicious-include)\n")
  endforeach()
  list(REMOVE_DUPLICATES names)
  foreach(name IN LISTS names)
    file(CONFIGURE OUTPUT ${celrast_BINARY_DIR}/units/${name}.cpp CONTENT "${text_${name}}")
    list(APPEND result ${celrast_BINARY_DIR}/units/${name}.cpp)
  endforeach()
  set(${units} ${result} PARENT_SCOPE)
endfunction()

set(CELRAST_COMMON_HEADERS
    <algorithm> <array> <atomic> <bit> <charconv> <chrono> <cmath> <cstring> <filesystem> <functional> <limits> <map>
    <memory> <mutex> <numeric> <optional> <set> <span> <string> <tuple> <unordered_map> <variant> <vector>)
