# A program without GoogleTest or MPI, so that it builds for any system. The slow tests compare what it prints there.
add_executable(portable_answers answers.cpp)
target_link_libraries(portable_answers PRIVATE dhom_core)
target_compile_options(portable_answers PRIVATE -O0 -ffp-contract=off)
if(TARGET dhom_formats)
  target_link_libraries(portable_answers PRIVATE dhom_formats)
  target_compile_definitions(portable_answers PRIVATE DHOM_READERS)
endif()
