# Built only on request (bench/run.py asks), and only where OSMesa is installed.
pkg_check_modules(celrast_osmesa QUIET IMPORTED_TARGET osmesa)
if(celrast_osmesa_FOUND)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  celrast_make_units(units ${sources})
  add_executable(celrast_bench EXCLUDE_FROM_ALL ${units})
  celrast_configure(celrast_bench)
  target_link_libraries(celrast_bench PRIVATE celrast_internal PkgConfig::celrast_osmesa)
endif()
