# The headers, the static libraries, and the package that find_package(dhom) reads.
if(SKBUILD)
  return()
endif()
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/dhom)
set(headers dhom.hpp constructions.hpp graph.hpp homology.hpp persistence.hpp topology.hpp)
list(TRANSFORM headers PREPEND ${PROJECT_SOURCE_DIR}/src/dhom/)
set(libraries dhom_core)
set(DHOM_CORE_NEEDS Threads::Threads ${DHOM_SYSTEM_LIBRARIES})
if(DHOM_WITH_GMP)
  list(APPEND DHOM_CORE_NEEDS ${GMP_LIBRARY})
endif()
if(fmt_FOUND)
  list(APPEND DHOM_CORE_NEEDS $<TARGET_LINKER_FILE:fmt::fmt>)
endif()
if(DHOM_PROGRAM)
  list(APPEND headers ${PROJECT_SOURCE_DIR}/src/mpi/mpi.hpp)
  list(APPEND libraries dhom_mpi)
  set(DHOM_MPI_NEEDS $<TARGET_LINKER_FILE:Boost::mpi> $<TARGET_LINKER_FILE:Boost::serialization>)
endif()

configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/dhomConfig.cmake.in dhomConfig.cmake.in
                              INSTALL_DESTINATION ${package_folder}
                              PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
file(GENERATE OUTPUT package/dhomConfig.cmake INPUT ${PROJECT_BINARY_DIR}/dhomConfig.cmake.in)
write_basic_package_version_file(package/dhomConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS ${libraries})
install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/dhom)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_folder})
