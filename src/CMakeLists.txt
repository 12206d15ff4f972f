# docs/architecture.md says which folder may include which.
dhom_add_library(dhom_core system support algebra graph shapes cluster prepare elimination cellular third cubes
                 persistence cubical topology verify dhom)
add_library(dhom::core ALIAS dhom_core)
target_include_directories(dhom_core SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(dhom_core PRIVATE ${DHOM_SYSTEM_LIBRARIES})
set_source_files_properties(support/version.cpp PROPERTIES COMPILE_DEFINITIONS DHOM_VERSION="${PROJECT_VERSION}")
include(shapes/embed_list.cmake)
if(ICONV_INCLUDE_DIR)
  target_include_directories(dhom_core SYSTEM PRIVATE ${ICONV_INCLUDE_DIR})
endif()
if(DHOM_WITH_GMP)
  target_compile_definitions(dhom_core PRIVATE DHOM_WITH_GMP)
  target_include_directories(dhom_core SYSTEM PRIVATE ${GMP_INCLUDE_DIR})
  target_link_libraries(dhom_core PRIVATE ${GMP_LIBRARY})
endif()

if(NOT DHOM_PROGRAM)
  return()
endif()

dhom_add_library(dhom_store store)
target_include_directories(dhom_store SYSTEM PUBLIC ${HDF5_INCLUDE_DIRS})
target_link_libraries(dhom_store PUBLIC dhom_core ${DHOM_HDF5_LIBRARIES})
if(HDF5_IS_PARALLEL)
  target_link_libraries(dhom_store PUBLIC MPI::MPI_CXX)
endif()

add_subdirectory(formats)

dhom_add_mpi_library()
add_library(dhom::mpi ALIAS dhom_mpi)

add_library(dhom_spdlog STATIC cli/spdlog_line.cpp)
target_include_directories(dhom_spdlog PRIVATE .)
target_link_libraries(dhom_spdlog PRIVATE spdlog::spdlog)
target_compile_options(dhom_spdlog PRIVATE ${DHOM_WARNINGS} $<$<CONFIG:Release>:-Og>)

# All of the program but main(), for the tests too.
dhom_add_library(dhom jobs cli)
target_link_libraries(dhom PUBLIC dhom_formats dhom_store dhom_mpi PRIVATE dhom_spdlog CLI11::CLI11)

add_executable(dhom-mpi cli/main.cpp cli/allocation.cpp)
target_link_libraries(dhom-mpi PRIVATE dhom)
target_compile_options(dhom-mpi PRIVATE ${DHOM_WARNINGS})
set_target_properties(dhom-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
