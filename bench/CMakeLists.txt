# Built only on request (bench/run.py asks), and only where OSMesa is installed.
pkg_check_modules(celrast_osmesa QUIET IMPORTED_TARGET osmesa)
if(celrast_osmesa_FOUND)
  add_executable(celrast_bench EXCLUDE_FROM_ALL frames.cpp gl_renderer.cpp gl_shaders.cpp workloads.cpp)
  celrast_configure(celrast_bench)
  target_link_libraries(celrast_bench PRIVATE celrast PkgConfig::celrast_osmesa ${CELRAST_LIBRARIES})
endif()
