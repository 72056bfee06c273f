# Every dependency is a system package; scripts/packages lists their Debian names.
find_package(PkgConfig REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(tinyobjloader REQUIRED)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(celrast_deflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(celrast_stb REQUIRED IMPORTED_TARGET stb)

set(CELRAST_LIBRARIES
    Eigen3::Eigen
    fmt::fmt
    nlohmann_json::nlohmann_json
    PkgConfig::celrast_deflate
    PkgConfig::celrast_stb
    TBB::tbb
    tinyobjloader::tinyobjloader_double
    tomlplusplus::tomlplusplus)
