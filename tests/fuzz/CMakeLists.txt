# The libFuzzer program that scripts/fuzz builds, from the layers that read input. It needs clang.
cmake_minimum_required(VERSION 3.18)
project(polywg_fuzzer LANGUAGES C)
set(CMAKE_C_STANDARD 11)

set(root ${PROJECT_SOURCE_DIR}/../..)
include(${root}/scripts/cmake/optional.cmake)
include(${root}/scripts/cmake/dependencies.cmake)

set(sanitizers address,undefined,float-cast-overflow)
add_compile_options(-O2 -g -fno-omit-frame-pointer -fno-sanitize-recover=all -Wno-pass-failed
                    -fsanitize=fuzzer-no-link,${sanitizers})
include_directories(${root}/include ${root}/src)

file(GLOB sources CONFIGURE_DEPENDS ${root}/src/base/*.c ${root}/src/mesh/*.c ${root}/src/io/*.c
     ${root}/src/expression/*.c)
# No input reaches the unrolled kernels, which take minutes to compile with the sanitizers.
set_source_files_properties(${root}/src/base/kernel.c PROPERTIES COMPILE_OPTIONS
                            "-O0;-fno-sanitize=all")
add_library(readers STATIC ${sources})
target_link_libraries(readers PUBLIC polywg_dependencies)

add_executable(fuzzer fuzzer.c)
target_link_libraries(fuzzer PRIVATE readers -fsanitize=fuzzer,${sanitizers})
target_link_options(fuzzer PRIVATE LINKER:--wrap=memory_require)
