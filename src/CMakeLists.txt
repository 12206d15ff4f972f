# docs/architecture.md says which folder may include which.
add_library(dhom_settings INTERFACE)
target_include_directories(dhom_settings INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(dhom_settings INTERFACE dhom_fmt Threads::Threads)

set(DHOM_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
                  -Wnon-virtual-dtor -Woverloaded-virtual -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND DHOM_WARNINGS -Wno-subobject-linkage)  # a false alarm in a unity build
  if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    list(APPEND DHOM_WARNINGS -Wno-restrict -Wno-stringop-overflow -Wno-array-bounds)  # false alarms inside std::string
  endif()
endif()
if(DHOM_WERROR)
  list(APPEND DHOM_WARNINGS -Werror)
endif()

if(WIN32)
  set(DHOM_OTHER_SYSTEMS "linux|macos|posix")
elseif(APPLE)
  set(DHOM_OTHER_SYSTEMS "linux|windows")
else()
  set(DHOM_OTHER_SYSTEMS "macos|windows")
endif()

# For code that waits for the disk or for a person, optimising harder only lengthens the build.
set(DHOM_COLD $<$<CONFIG:Release>:-O1>)

# dhom_add_library(NAME FOLDER...): a static library of all the sources under those folders.
# Most of a small file's time goes to the standard library's headers and templates, so each top folder is one unit.
function(dhom_add_library name)
  add_library(${name} STATIC)
  foreach(folder ${ARGN})
    get_filename_component(folder ${folder} ABSOLUTE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/cli/(main|allocation|spdlog_line)\\.cpp$")
    list(FILTER sources EXCLUDE REGEX "/src/system/(${DHOM_OTHER_SYSTEMS})/[^/]*$")
    foreach(source ${sources})
      file(RELATIVE_PATH group ${PROJECT_SOURCE_DIR}/src ${source})
      string(REGEX REPLACE "/.*" "" group ${group})
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
    target_sources(${name} PRIVATE ${sources})
  endforeach()
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD ${DHOM_UNITY}
                                           UNITY_BUILD_MODE GROUP)
  target_link_libraries(${name} PUBLIC dhom_settings)
  target_compile_options(${name} PRIVATE ${DHOM_WARNINGS} -fno-semantic-interposition -ffp-contract=off)
endfunction()

dhom_add_library(dhom_core system support algebra graph shapes cluster prepare elimination cellular third cubes
                 persistence cubical topology verify dhom)
add_library(dhom::core ALIAS dhom_core)
target_include_directories(dhom_core SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
set_source_files_properties(support/version.cpp PROPERTIES COMPILE_DEFINITIONS DHOM_VERSION="${PROJECT_VERSION}")
include(shapes/embed_list.cmake)
if(DHOM_WITH_GMP)
  target_compile_definitions(dhom_core PRIVATE DHOM_WITH_GMP)
  target_include_directories(dhom_core SYSTEM PRIVATE ${GMP_INCLUDE_DIR})
  target_link_libraries(dhom_core PRIVATE ${GMP_LIBRARY})
endif()

if(NOT DHOM_PROGRAM)
  return()
endif()

dhom_add_library(dhom_store store)
target_compile_options(dhom_store PRIVATE ${DHOM_COLD})
target_include_directories(dhom_store SYSTEM PUBLIC ${HDF5_INCLUDE_DIRS})
target_link_libraries(dhom_store PUBLIC dhom_core ${DHOM_HDF5_LIBRARIES})
if(HDF5_IS_PARALLEL)
  target_link_libraries(dhom_store PUBLIC MPI::MPI_CXX)
endif()

add_subdirectory(formats)

dhom_add_library(dhom_mpi mpi)
add_library(dhom::mpi ALIAS dhom_mpi)
target_link_libraries(dhom_mpi PUBLIC dhom_core MPI::MPI_CXX PRIVATE Boost::mpi Boost::serialization)

add_library(dhom_spdlog STATIC cli/spdlog_line.cpp)
target_include_directories(dhom_spdlog PRIVATE .)
target_link_libraries(dhom_spdlog PRIVATE spdlog::spdlog)
target_compile_options(dhom_spdlog PRIVATE ${DHOM_WARNINGS})

# All of the program but main(), for the tests too.
dhom_add_library(dhom jobs cli)
target_compile_options(dhom PRIVATE ${DHOM_COLD})
target_link_libraries(dhom PUBLIC dhom_formats dhom_store dhom_mpi PRIVATE dhom_spdlog CLI11::CLI11)

add_executable(dhom-mpi cli/main.cpp cli/allocation.cpp)
target_link_libraries(dhom-mpi PRIVATE dhom)
target_compile_options(dhom-mpi PRIVATE ${DHOM_WARNINGS})
set_target_properties(dhom-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
