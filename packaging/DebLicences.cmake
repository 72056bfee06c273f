# CPack runs this once the package's files are gathered, and before it packs them.
execute_process(COMMAND ${CMAKE_CURRENT_LIST_DIR}/add-licences ${CPACK_CELRAST_BUILD_FOLDER}
                        ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX} COMMAND_ERROR_IS_FATAL ANY)
