# What `cmake --install` and CPack lay out. Nothing installed names the prefix, so the whole tree may be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gssm)
install(TARGETS gssm_lib EXPORT gssm INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/lib/gssm TYPE INCLUDE FILES_MATCHING PATTERN *.hpp
        PATTERN model EXCLUDE PATTERN primitive EXCLUDE)
install(EXPORT gssm NAMESPACE gssm:: FILE gssm-targets.cmake DESTINATION ${config_folder})
write_basic_package_version_file(gssm-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES gssm-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/gssm-config-version.cmake DESTINATION ${config_folder})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)

if(NOT GSSM_BUILD_PROGRAM)
  return()
endif()

install(TARGETS gssc)
add_custom_command(OUTPUT gssc.1 COMMAND gssc --man-page > gssc.1 DEPENDS gssc)
add_custom_target(gssm_program ALL DEPENDS gssc.1)  # All that is installed.
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gssc.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(share ${CMAKE_INSTALL_DATADIR})
install(FILES ../completion/gssc.bash DESTINATION ${share}/bash-completion/completions RENAME gssc)
install(FILES ../completion/gssc.fish DESTINATION ${share}/fish/vendor_completions.d)
# Debian's zsh searches the first under /usr; every zsh searches the second under /usr/local.
install(FILES ../completion/gssc.zsh DESTINATION ${share}/zsh/vendor-completions RENAME _gssc)
install(FILES ../completion/gssc.zsh DESTINATION ${share}/zsh/site-functions RENAME _gssc)
install(DIRECTORY ../editors DESTINATION ${share}/gssm)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_PACKAGE_CONTACT "The gssm authors")
  set(CPACK_PACKAGE_VENDOR ${CPACK_PACKAGE_CONTACT})
  set(CPACK_PACKAGE_DESCRIPTION "gssc compiles a model in Stan's language, with frames, subspaces, rotations and
covariance matrices as further types, and samples it by geodesic slice sampling.")
  set(CPACK_PACKAGE_FILE_NAME gssm-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "g++ (>= 4:11) | clang (>= 1:14)")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libeigen3-dev, libpcg-cpp-dev, openmpi-bin")
  include(CPack)
endif()
