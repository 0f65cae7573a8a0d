# The optional library behind wg.eigen.

option(POLYWG_ARPACK "Find eigenvalues with ARPACK, if it is found" ${POLYWG_OPTIONAL})

find_path(ARPACK_INCLUDE_DIR arpack.h PATH_SUFFIXES arpack arpack-ng)
find_library(ARPACK_LIBRARY arpack)
if(POLYWG_ARPACK AND ARPACK_INCLUDE_DIR AND ARPACK_LIBRARY)
  target_include_directories(polywg_dependencies SYSTEM INTERFACE ${ARPACK_INCLUDE_DIR})
  polywg_load_on_use(polywg_dependencies POLYWG_ARPACK_LIBRARY ${ARPACK_LIBRARY})
endif()
