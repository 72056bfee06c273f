# The dependencies that end up inside celrast's own library, so that a program which uses it needs none of them.

# Only the headers of these are used.
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(CELRAST_RAPIDJSON_INCLUDE_DIR rapidjson/reader.h REQUIRED)
find_path(CELRAST_STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb REQUIRED)
find_path(CELRAST_TINYOBJLOADER_INCLUDE_DIR tiny_obj_loader.h REQUIRED)
include_directories(SYSTEM ${CELRAST_RAPIDJSON_INCLUDE_DIR} ${CELRAST_STB_INCLUDE_DIR}
                    ${CELRAST_TINYOBJLOADER_INCLUDE_DIR})
set(CELRAST_HEADER_LIBRARIES Eigen3::Eigen nlohmann_json::nlohmann_json)

# Few runs need these, and every shared library adds to each start of the program, so an archive is preferred.
# A library comes before those that it uses.
set(CELRAST_ARCHIVES "")
set(CELRAST_SHARED_FALLBACKS "")
foreach(
  name IN ITEMS
  deflate
  draco
  expat
  gif
  jpeg
  meshoptimizer
  minizip
  webpmux
  webp
  z
)
  find_library(CELRAST_${name}_LIBRARY NAMES lib${name}.a ${name} REQUIRED)
  if(CELRAST_${name}_LIBRARY MATCHES "\\.a$")
    list(APPEND CELRAST_ARCHIVES ${CELRAST_${name}_LIBRARY})
  else()
    list(APPEND CELRAST_SHARED_FALLBACKS ${name})
  endif()
endforeach()
