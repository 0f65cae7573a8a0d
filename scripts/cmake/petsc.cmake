# The plug-in polywg_petsc.so, which alone links MPI and PETSc. The engine is the same with or
# without it, and looks for it when a launcher or solver = "petsc" calls for it.

option(POLYWG_PETSC "Build the plug-in for MPI and PETSc, which must then be found" OFF)

include(GNUInstallDirs)
set(plugin_folder ${CMAKE_INSTALL_LIBDIR}/polywg)
set_source_files_properties(src/cluster/plugin.c PROPERTIES COMPILE_DEFINITIONS
                            POLYWG_PLUGIN_FOLDER="${plugin_folder}")
target_link_libraries(polywg_dependencies INTERFACE ${CMAKE_DL_LIBS})

if(NOT POLYWG_PETSC)
  file(REMOVE ${PROJECT_BINARY_DIR}/polywg_petsc.so)
  return()
endif()

find_package(MPI REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
if(DEFINED ENV{PETSC_DIR})
  list(PREPEND CMAKE_PREFIX_PATH $ENV{PETSC_DIR}/$ENV{PETSC_ARCH})
endif()
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET PETSc>=3.17 petsc>=3.17)

add_library(polywg_petsc MODULE ${plugin_sources})
set_target_properties(polywg_petsc PROPERTIES PREFIX "" INSTALL_RPATH_USE_LINK_PATH ON
                      BUILD_WITH_INSTALL_RPATH ON)
target_include_directories(polywg_petsc PRIVATE include src)
target_link_libraries(polywg_petsc PRIVATE PkgConfig::PETSC MPI::MPI_C m)
target_link_options(polywg_petsc PRIVATE LINKER:--no-undefined)
target_compile_options(polywg_petsc PRIVATE -fopenmp-simd) # for the engine's headers
if(POLYWG_STRICT)
  target_compile_options(polywg_petsc PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Werror)
endif()
add_dependencies(polywg_program polywg_petsc)

# The Debian package goes without it, and so without PETSc's dependencies.
install(TARGETS polywg_petsc DESTINATION ${plugin_folder} COMPONENT petsc EXCLUDE_FROM_ALL)
