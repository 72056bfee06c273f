# find_package(celrast) gives the target celrast::celrast.
if(TARGET celrast::celrast)
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/celrast-targets.cmake)
# The library is static, so a program links what it links. Where those are is a matter of the machine that builds it.
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
foreach(celrast_library IN LISTS CELRAST_LIBRARIES)
  set_property(TARGET celrast::celrast APPEND PROPERTY INTERFACE_LINK_LIBRARIES $<LINK_ONLY:${celrast_library}>)
endforeach()
