# How a folder of src/ is compiled: warnings, units, and how hard the optimiser works.
if(MSVC OR NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM" OR NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
  message(FATAL_ERROR "dhom needs a 64-bit GCC or Clang, for their vector types and 128-bit integers. On Windows, put "
                      "MinGW-w64's g++ on the PATH, as from MSYS2, or install a wheel.")
endif()

set(DHOM_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
                  -Wnon-virtual-dtor -Woverloaded-virtual -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND DHOM_WARNINGS -Wno-subobject-linkage)  # a false alarm in a unity build
  if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    list(APPEND DHOM_WARNINGS -Wno-restrict -Wno-stringop-overflow -Wno-array-bounds)  # false alarms inside std::string
  else()
    set(CMAKE_PCH_WARN_INVALID OFF)  # the units below -O2 do without the precompiled header
  endif()
endif()
if(DHOM_WERROR)
  list(APPEND DHOM_WARNINGS -Werror -Wno-error=invalid-pch)
endif()

if(WIN32)
  set(DHOM_OTHER_SYSTEMS "linux|macos|posix")
elseif(APPLE)
  set(DHOM_OTHER_SYSTEMS "linux|windows")
else()
  set(DHOM_OTHER_SYSTEMS "macos|windows")
endif()

# The units that a release optimises less than -O3, since that would only lengthen the build. The first have no loop
# that gains from vectors; the second wait for the disk or for other ranks; the third, for a person.
set(DHOM_UNITS_AT_O2 cluster formats shapes support topology verify)
set(DHOM_UNITS_AT_O1 cli dhom jobs mpi store system third_derivation)
set(DHOM_UNITS_AT_Og export)

add_library(dhom_settings INTERFACE)
target_include_directories(dhom_settings INTERFACE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(dhom_settings INTERFACE dhom_fmt Threads::Threads)

# A fused multiply-add rounds differently, and a distance must be the same number on every CPU.
set(DHOM_CODE_OPTIONS -ffp-contract=off)
# Then no binary names the folder that it was built in, and a compiler's cache serves every checkout.
list(APPEND DHOM_CODE_OPTIONS -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
if(WIN32)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "AMD64|x86_64")
    # GCC does not align the stack for AVX on Windows, and yet uses the moves that need it.
    list(APPEND DHOM_CODE_OPTIONS -Wa,-mbig-obj -Wa,-muse-unaligned-vector-move)
  endif()
elseif(NOT APPLE)
  list(APPEND DHOM_CODE_OPTIONS -fno-semantic-interposition -pthread)
endif()

file(CONFIGURE OUTPUT common_headers.cpp CONTENT "")
add_library(dhom_common_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/common_headers.cpp)
set_target_properties(dhom_common_headers PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(dhom_common_headers PRIVATE dhom_settings)
# GCC ignores a header that was precompiled without -Wpedantic.
target_compile_options(dhom_common_headers PRIVATE ${DHOM_WARNINGS} ${DHOM_CODE_OPTIONS})
target_precompile_headers(dhom_common_headers PRIVATE ${CMAKE_CURRENT_LIST_DIR}/common_headers.hpp)

function(dhom_unit_of source result)
  file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR}/src ${source})
  string(REGEX MATCH "^(third/derivation|system/windows|[^/]+)" folder ${path})
  string(REPLACE "/" "_" unit ${folder})
  set(${result} ${unit} PARENT_SCOPE)
endfunction()

# dhom_add_library(NAME FOLDER...): a static library of all the sources under those folders.
# Most of a small file's time goes to the standard library's headers and templates, so each top folder is one unit.
function(dhom_add_library name)
  add_library(${name} STATIC)
  foreach(folder ${ARGN})
    get_filename_component(folder ${folder} ABSOLUTE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/(cli/(main|allocation|spdlog_line)|posix/(child_processes|job_host|signals))\\.cpp$")
    list(FILTER sources EXCLUDE REGEX "/src/system/(${DHOM_OTHER_SYSTEMS})/[^/]*$")
    foreach(source ${sources})
      dhom_unit_of(${source} unit)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
      # CMake leaves a file with options of its own out of its unit, so they go to the file that it writes for the unit.
      set(compiled ${source})
      if(DHOM_UNITY)
        set(compiled ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.dir/Unity/unity_${unit}_cxx.cxx)
      endif()
      foreach(level O2 O1 Og)
        if(unit IN_LIST DHOM_UNITS_AT_${level})
          set_source_files_properties(${compiled} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-${level}>)
        endif()
      endforeach()
    endforeach()
    target_sources(${name} PRIVATE ${sources})
  endforeach()
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD ${DHOM_UNITY}
                                           UNITY_BUILD_MODE GROUP)
  target_link_libraries(${name} PUBLIC dhom_settings)
  target_compile_options(${name} PRIVATE ${DHOM_WARNINGS} ${DHOM_CODE_OPTIONS})
  target_precompile_headers(${name} REUSE_FROM dhom_common_headers)
endfunction()

# For the program, or for a Python module that is built without it.
function(dhom_add_mpi_library)
  set(src ${PROJECT_SOURCE_DIR}/src)
  dhom_add_library(dhom_mpi ${src}/mpi)
  # Only a job needs these, and dhom_core must neither handle a signal nor end a process.
  target_sources(dhom_mpi PRIVATE ${src}/system/posix/job_host.cpp ${src}/system/posix/signals.cpp)
  target_link_libraries(dhom_mpi PUBLIC dhom_core MPI::MPI_CXX PRIVATE Boost::mpi Boost::serialization)
endfunction()
