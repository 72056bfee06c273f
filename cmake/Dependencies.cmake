# The libraries that are linked. This file is installed with the CMake package, which finds them in the same way.
# Every dependency is a system package; scripts/packages lists their Debian names.
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(celrast_isal REQUIRED IMPORTED_TARGET libisal)
pkg_check_modules(celrast_stb REQUIRED IMPORTED_TARGET stb)
pkg_check_modules(celrast_jpeg REQUIRED IMPORTED_TARGET libturbojpeg)
# The library compiles these two from their headers.
find_path(CELRAST_TINYGLTF_INCLUDE_DIR tiny_gltf.h REQUIRED)
find_path(CELRAST_TINYOBJLOADER_INCLUDE_DIR tiny_obj_loader.h REQUIRED)
include_directories(SYSTEM ${CELRAST_TINYGLTF_INCLUDE_DIR} ${CELRAST_TINYOBJLOADER_INCLUDE_DIR})
# Few models need these, and every shared library adds to each start of the program, so an archive is preferred.
find_library(CELRAST_DRACO_LIBRARY NAMES libdraco.a draco REQUIRED)
find_library(CELRAST_MESHOPT_LIBRARY NAMES libmeshoptimizer.a meshoptimizer REQUIRED)
find_library(CELRAST_WEBP_LIBRARY NAMES libwebp.a webp REQUIRED)

set(CELRAST_LIBRARIES
    ${CELRAST_DRACO_LIBRARY}
    ${CELRAST_MESHOPT_LIBRARY}
    ${CELRAST_WEBP_LIBRARY}
    fmt::fmt
    PkgConfig::celrast_isal
    PkgConfig::celrast_jpeg
    PkgConfig::celrast_stb
    TBB::tbb
    tomlplusplus::tomlplusplus)
