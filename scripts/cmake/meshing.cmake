# The optional libraries behind domains and Voronoi meshes.

option(POLYWG_GEOS "Combine planar domains with GEOS, if it is found" ${POLYWG_OPTIONAL})
option(POLYWG_QHULL "Make Voronoi meshes with Qhull, if it is found" ${POLYWG_OPTIONAL})

if(POLYWG_GEOS)
  find_package(GEOS 3.10 CONFIG QUIET)
endif()
if(POLYWG_GEOS AND GEOS_FOUND)
  target_include_directories(polywg_dependencies SYSTEM INTERFACE
                             $<TARGET_PROPERTY:GEOS::geos_c,INTERFACE_INCLUDE_DIRECTORIES>)
  get_target_property(geos_file GEOS::geos_c LOCATION)
  polywg_load_on_use(polywg_dependencies POLYWG_GEOS_LIBRARY ${geos_file})
endif()

find_path(QHULL_INCLUDE_DIR libqhull_r/libqhull_r.h)
find_library(QHULL_LIBRARY qhull_r)
if(POLYWG_QHULL AND QHULL_INCLUDE_DIR AND QHULL_LIBRARY)
  target_include_directories(polywg_dependencies SYSTEM INTERFACE ${QHULL_INCLUDE_DIR})
  target_compile_definitions(polywg_dependencies INTERFACE POLYWG_QHULL)
  target_link_libraries(polywg_dependencies INTERFACE ${QHULL_LIBRARY})
endif()
