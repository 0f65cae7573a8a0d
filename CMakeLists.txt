cmake_minimum_required(VERSION 3.18)
project(polywg VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Diffusion problems on meshes of polygons and polyhedra")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)

option(POLYWG_STRICT "Treat strict warnings in the source as errors" OFF)
option(POLYWG_SANITIZE "Build with sanitizers and line counts, for the tests" OFF)
option(POLYWG_TESTS "Build the tests" ${is_top_level})

if(is_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(scripts/cmake/optional.cmake)
include(scripts/cmake/dependencies.cmake)
if(POLYWG_SANITIZE)
  include(scripts/cmake/sanitize.cmake)
endif()

if(NOT CMAKE_CROSSCOMPILING)
  add_executable(compile_lua scripts/cmake/compile_lua.c)
  target_include_directories(compile_lua SYSTEM PRIVATE ${LUA_INCLUDE_DIR})
  target_link_libraries(compile_lua PRIVATE ${LUA_LIBRARIES})
  set(lua_compiler $<TARGET_FILE:compile_lua>)
endif()
file(GLOB lua_sources CONFIGURE_DEPENDS lua/polywg/*.lua docs/reference/*.md)
add_custom_command(
  OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} -D ROOT=${PROJECT_SOURCE_DIR} -D OUTPUT=embedded.c
          -D COMPILER=${lua_compiler} -P ${PROJECT_SOURCE_DIR}/scripts/cmake/embed.cmake
  DEPENDS ${lua_sources} scripts/cmake/embed.cmake
  COMMENT "Embedding lua/polywg and docs/reference")

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.c)
file(GLOB plugin_sources CONFIGURE_DEPENDS src/petsc/*.c)
list(REMOVE_ITEM library_sources ${program_sources} ${plugin_sources})

# Everything is compiled once, here. The program and the tests link this archive, which shows its
# inner names; scripts/cmake/libraries.cmake makes the public libraries of the same objects.
add_library(polywg_engine STATIC ${library_sources} embedded.c)
target_include_directories(polywg_engine PUBLIC include src)
target_link_libraries(polywg_engine PUBLIC polywg_dependencies INTERFACE ${LUA_LIBRARIES})

add_executable(polywg_program ${program_sources})
set_target_properties(polywg_program PROPERTIES OUTPUT_NAME polywg)
target_link_libraries(polywg_program PRIVATE polywg_engine)
include(scripts/cmake/prompt.cmake)

foreach(target polywg_engine polywg_program)
  target_compile_options(${target} PRIVATE -fno-math-errno)
  if(POLYWG_STRICT)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)
  endif()
endforeach()

# The sweeps' loops start where the threads divide the rows. A compiler may fuse products and sums
# in a loop's vector body but not in its remainder, and the last bit would then follow the threads.
set_source_files_properties(src/linalg/cg_single.c src/linalg/cg_double.c
                            PROPERTIES COMPILE_OPTIONS -ffp-contract=off)

include(scripts/cmake/petsc.cmake)
include(scripts/cmake/libraries.cmake)
include(scripts/cmake/install.cmake)
include(scripts/cmake/annotations.cmake)

polywg_missing_packages(missing_packages)
list(JOIN missing_packages " " missing_packages)
if(missing_packages)
  message(STATUS "Building without the features that need: ${missing_packages}")
endif()

if(POLYWG_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
