# Gathers the libraries that polywg links into the target polywg_dependencies. Of Lua it has the
# headers only, as the Lua module must use the core of the interpreter that loads it.

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(Lua 5.4 EXACT REQUIRED)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)

# The OpenMP build of OpenBLAS shares our threads; the pthread build, which Debian prefers when both
# are installed, starts a pool of its own. Set BLA_VENDOR to choose another BLAS.
find_library(OPENBLAS_OPENMP_LIBRARY openblas NO_DEFAULT_PATH
             PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp)
add_library(polywg_dependencies INTERFACE)
if(OPENBLAS_OPENMP_LIBRARY AND NOT BLA_VENDOR)
  set(LAPACK_LIBRARIES ${OPENBLAS_OPENMP_LIBRARY})
  polywg_load_on_use(polywg_dependencies POLYWG_BLAS_LIBRARY ${LAPACK_LIBRARIES})
else()
  find_package(LAPACK REQUIRED)
  target_link_libraries(polywg_dependencies INTERFACE ${LAPACK_LIBRARIES})
endif()

target_include_directories(polywg_dependencies SYSTEM INTERFACE ${LUA_INCLUDE_DIR}
                           ${METIS_INCLUDE_DIR})
target_link_libraries(polywg_dependencies INTERFACE ${METIS_LIBRARY} OpenMP::OpenMP_C
                      Threads::Threads m)
include(${CMAKE_CURRENT_LIST_DIR}/meshing.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/arpack.cmake)

option(POLYWG_EXPAT "Read .vtu files with expat, if it is found" ${POLYWG_OPTIONAL})
option(POLYWG_ZLIB "Read compressed .vtu files with zlib, if it is found" ${POLYWG_OPTIONAL})
foreach(package EXPAT ZLIB)
  find_package(${package} QUIET)
  if(POLYWG_${package} AND ${package}_FOUND)
    target_link_libraries(polywg_dependencies INTERFACE ${package}::${package})
    target_compile_definitions(polywg_dependencies INTERFACE POLYWG_${package})
  endif()
endforeach()
