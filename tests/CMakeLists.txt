# tests/FOLDER/*_test.cpp make the program FOLDER_tests, which runs alone.
# tests/FOLDER/*_mpi_test.cpp make FOLDER_mpi_tests, which runs at several numbers of ranks.
# tests/system/test_*.py drive the built program. Tests labelled "slow" stay out of CI.

set(DHOM_TEST_ENVIRONMENT
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_mpi_yield_when_idle=1
    MPIR_CVAR_ENABLE_HEAVY_YIELD=1 PYTHONDONTWRITEBYTECODE=1 DHOM_CHECK_INVARIANTS=1
    DHOM_BINARY=$<TARGET_FILE:dhom-mpi>)

function(dhom_add_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${DHOM_TEST_ENVIRONMENT}" TIMEOUT 900
                       FIXTURES_REQUIRED built)
endfunction()

file(GLOB helper_sources CONFIGURE_DEPENDS helpers/*.cpp)
add_library(test_helpers STATIC ${helper_sources})
target_link_libraries(test_helpers PUBLIC dhom GTest::gtest)
target_include_directories(test_helpers PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_helpers PUBLIC DHOM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Test bodies are quick to run and slow to optimise.
target_compile_options(test_helpers INTERFACE -O0)

file(CONFIGURE OUTPUT nothing.cpp CONTENT "")
add_executable(test_headers ${CMAKE_CURRENT_BINARY_DIR}/nothing.cpp)
target_link_libraries(test_headers PRIVATE test_helpers)
target_precompile_headers(test_headers PRIVATE <algorithm> <filesystem> <functional> <span> <gtest/gtest.h>)

foreach(folder support algebra graph shapes cluster prepare elimination cellular third cubes persistence cubical
               topology verify dhom store formats export mpi jobs cli)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  file(GLOB mpi_sources CONFIGURE_DEPENDS ${folder}/*_mpi_test.cpp)
  list(FILTER sources EXCLUDE REGEX "_mpi_test\\.cpp$")
  if(sources)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE test_helpers)
    target_precompile_headers(${folder}_tests REUSE_FROM test_headers)
    dhom_add_test(${folder} ${folder}_tests)
  endif()
  if(mpi_sources)
    add_executable(${folder}_mpi_tests ${mpi_sources})
    target_link_libraries(${folder}_mpi_tests PRIVATE test_helpers)
    target_precompile_headers(${folder}_mpi_tests REUSE_FROM test_headers)
    foreach(ranks 1 2 3 5)
      dhom_add_test(${folder}_on_${ranks}_ranks ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:${folder}_mpi_tests>)
      set_tests_properties(${folder}_on_${ranks}_ranks PROPERTIES PROCESSORS ${ranks})
    endforeach()
    set_tests_properties(${folder}_on_5_ranks PROPERTIES LABELS slow)
  endif()
endforeach()

include(fuzz/fuzz.cmake)
add_subdirectory(portable)
dhom_add_test(portable portable_answers)

foreach(preload kill_at_step signal_at_line)
  add_library(${preload} MODULE system/${preload}.cpp)
  target_link_libraries(${preload} PRIVATE ${CMAKE_DL_LIBS})
endforeach()
add_library(machine_stand_ins MODULE system/machine_stand_ins.cpp)
target_link_libraries(machine_stand_ins PRIVATE MPI::MPI_CXX ${CMAKE_DL_LIBS})

file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
foreach(script ${system_tests})
  get_filename_component(name ${script} NAME_WE)
  dhom_add_test(${name} ${DHOM_PYTHON} ${script})
  set_tests_properties(${name} PROPERTIES PROCESSORS 2)
  if(name MATCHES "^test_slow_")
    set_tests_properties(${name} PROPERTIES LABELS slow TIMEOUT 7200)
  endif()
endforeach()

# A plain build leaves the tests out, so ctest begins by building them.
get_directory_property(programs BUILDSYSTEM_TARGETS)
add_custom_target(test_programs)
add_dependencies(test_programs dhom-mpi portable_answers ${programs})
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_PHYSICAL_CORES)
add_test(NAME build COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target all test_programs -j ${cores})
set_tests_properties(build PROPERTIES FIXTURES_SETUP built TIMEOUT 3600)
