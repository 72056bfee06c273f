include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(data_folder ${CMAKE_INSTALL_DATADIR}/celrast)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/celrast)

# Everything that `cmake --install` needs, without the tests.
add_custom_target(celrast_installable ALL)
add_dependencies(celrast_installable celrast celrast_cli)

install(TARGETS celrast_cli)
install(TARGETS celrast EXPORT celrast-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ../include/celrast TYPE INCLUDE)
install(EXPORT celrast-targets NAMESPACE celrast:: DESTINATION ${package_folder})
write_basic_package_version_file(celrast-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES celrast-config.cmake ../cmake/Dependencies.cmake ${CMAKE_CURRENT_BINARY_DIR}/celrast-config-version.cmake
        DESTINATION ${package_folder})

install(DIRECTORY ../scenes ../examples DESTINATION ${data_folder} PATTERN build EXCLUDE)
install(DIRECTORY ../docs TYPE DOC)
install(FILES ../README.md TYPE DOC)
install(FILES ../LICENSE TYPE DOC RENAME copyright)

# The manual refers to these by their places in a checkout.
file(RELATIVE_PATH data_from_docs ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/celrast)
set(links ${CMAKE_CURRENT_BINARY_DIR}/links)
file(MAKE_DIRECTORY ${links})
file(CREATE_LINK ${data_from_docs}/scenes ${links}/scenes SYMBOLIC)
file(CREATE_LINK ${data_from_docs}/examples ${links}/examples SYMBOLIC)
file(CREATE_LINK copyright ${links}/LICENSE SYMBOLIC)
install(DIRECTORY ${links}/ TYPE DOC)

# File managers show models through this. On Debian, shared-mime-info notices the new types by itself.
install(FILES celrast.thumbnailer DESTINATION ${CMAKE_INSTALL_DATADIR}/thumbnailers)
install(FILES celrast-mime.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages RENAME celrast.xml)

# These are written by a program, which a cross-build can run only with an emulator.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  add_executable(celrast_generate generate.cpp)
  celrast_configure(celrast_generate)
  target_compile_options(celrast_generate PRIVATE -O0)
  target_link_libraries(celrast_generate PRIVATE celrast_commands)
  set(made ${CMAKE_CURRENT_BINARY_DIR})
  set(generated ${made}/celrast.1.gz ${made}/celrast.bash ${made}/_celrast ${made}/celrast.schema.json)
  add_custom_command(
    OUTPUT ${generated}
    COMMAND celrast_generate ${made}
    COMMAND gzip -9nf ${made}/celrast.1
    DEPENDS celrast_generate
    COMMENT "Writing the man page, the completions and the schema"
    VERBATIM)
  target_sources(celrast_installable PRIVATE ${generated})

  install(FILES ${made}/celrast.schema.json DESTINATION ${data_folder})
  install(FILES ${made}/celrast.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${made}/celrast.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME celrast)
  # Below /usr, Debian's zsh looks in a folder of its own. The prefix is known only when installing.
  install(CODE [[
    set(zsh_folder site-functions)
    if(EXISTS /etc/debian_version AND CMAKE_INSTALL_PREFIX MATCHES "/usr$")
      set(zsh_folder vendor-completions)
    endif()]])
  install(FILES ${made}/_celrast DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/\${zsh_folder})
endif()

# The program's libraries are found by dpkg-shlibdeps. Only a user of the C++ library needs the rest.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ../scripts/packages)
file(STRINGS ../scripts/packages link_packages REGEX "^build,link ")
list(TRANSFORM link_packages REPLACE "^build,link " "")
string(REGEX REPLACE "[ ;]" ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS "${link_packages}")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The celrast project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION
    "celrast draws scene files and OBJ, glTF, VRM, FBX, 3MF, STL and PLY models as PNGs,
with no GPU and with the same pixels on every machine. It makes portraits and
sprite sheets, runs GLSL and HLSL shaders, and runs golden-image tests. This
package also holds the C++ library, and a thumbnailer for file managers.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/DebLicences.cmake)
set(CPACK_CELRAST_BUILD_FOLDER ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
