# What `cmake --install` and `cpack` deliver.
include(GNUInstallDirs)

set(man_page ${PROJECT_BINARY_DIR}/dhom-mpi.1)
add_custom_command(
  OUTPUT ${man_page}
  COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/make-man-page $<TARGET_FILE:dhom-mpi> ${man_page}
  DEPENDS dhom-mpi make-man-page help-to-roff.awk man-page-end.roff
  VERBATIM)
add_custom_target(man_page ALL DEPENDS ${man_page})

# The installed program finds libraries from modules or a home folder without LD_LIBRARY_PATH.
set_target_properties(dhom-mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS dhom-mpi)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/shapes DESTINATION ${CMAKE_INSTALL_DATADIR}/dhom-mpi)
file(GLOB batch_scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scripts/slurm/*.sbatch)
install(PROGRAMS ${batch_scripts} DESTINATION ${CMAKE_INSTALL_DATADIR}/dhom-mpi/slurm)
install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME dhom-mpi)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES ${PROJECT_SOURCE_DIR}/CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The dhom-mpi authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Computes the discrete (cubical) homology of graphs by the basic-shapes method
of Ender and Kapulkin, on one core or across a cluster.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# dpkg-shlibdeps finds the libraries, but cannot know of the launcher.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS mpi-default-bin)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, hdf5-tools, python3-h5py, slurm-client")
include(CPack)
