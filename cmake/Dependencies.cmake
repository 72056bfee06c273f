# The shared libraries that are linked. This file is installed with the CMake package, which finds them in the same way.
# Every dependency is a system package; scripts/packages lists their Debian names.
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(celrast_isal REQUIRED IMPORTED_TARGET libisal)

set(CELRAST_LIBRARIES
    fmt::fmt
    PkgConfig::celrast_isal
    TBB::tbb
    tomlplusplus::tomlplusplus)
