# The benchmark's peers. They use GPL and LGPL libraries, so they are built only on request and never installed.
find_path(PHAT_INCLUDE_DIR phat/boundary_matrix.h)
find_library(M4RI_LIBRARY m4ri)

if(PHAT_INCLUDE_DIR)
  add_executable(phat-peer phat_peer.cpp)
  target_include_directories(phat-peer SYSTEM PRIVATE ${PHAT_INCLUDE_DIR})
  target_link_libraries(phat-peer PRIVATE dhom)
endif()
if(M4RI_LIBRARY)
  add_executable(dense-peer dense_peer.cpp)
  target_link_libraries(dense-peer PRIVATE dhom ${M4RI_LIBRARY})
endif()

add_library(step-log MODULE step_log.cpp)
target_link_libraries(step-log PRIVATE MPI::MPI_CXX)
