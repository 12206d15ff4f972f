# docs/architecture.md says which folder may include which.
add_library(dhom_settings INTERFACE)
target_include_directories(dhom_settings INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(dhom_settings SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS} ${XXHASH_INCLUDE_DIR})
target_link_libraries(dhom_settings INTERFACE spdlog::spdlog MPI::MPI_CXX Boost::mpi Boost::serialization
                      ${HDF5_C_LIBRARIES} CLI11::CLI11 nlohmann_json::nlohmann_json ZLIB::ZLIB EXPAT::EXPAT
                      ${XXHASH_LIBRARY})

set(DHOM_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
                  -Wnon-virtual-dtor -Woverloaded-virtual -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  list(APPEND DHOM_WARNINGS -Wno-restrict)  # false alarms inside std::string
endif()
if(DHOM_WERROR)
  list(APPEND DHOM_WARNINGS -Werror)
endif()

file(GLOB_RECURSE DHOM_SOURCES CONFIGURE_DEPENDS *.cpp)
list(FILTER DHOM_SOURCES EXCLUDE REGEX "/cli/(main|allocation)\\.cpp$")
add_library(dhom STATIC ${DHOM_SOURCES})
target_link_libraries(dhom PUBLIC dhom_settings)
target_compile_options(dhom PRIVATE ${DHOM_WARNINGS})
set_source_files_properties(support/version.cpp PROPERTIES COMPILE_DEFINITIONS DHOM_VERSION="${PROJECT_VERSION}")

add_executable(dhom-mpi cli/main.cpp cli/allocation.cpp)
target_link_libraries(dhom-mpi PRIVATE dhom)
target_compile_options(dhom-mpi PRIVATE ${DHOM_WARNINGS})
set_target_properties(dhom-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
