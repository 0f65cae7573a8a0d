# The optional libraries behind domains and Voronoi meshes.

option(POLYWG_GEOS "Combine planar domains with GEOS, if it is found" ON)
option(POLYWG_QHULL "Make Voronoi meshes with Qhull, if it is found" ON)

if(POLYWG_GEOS)
  find_package(GEOS 3.10 CONFIG QUIET)
endif()
if(POLYWG_GEOS AND GEOS_FOUND)
  # Not linked: src/meshing/overlay.c loads it on first use.
  target_include_directories(polywg_dependencies SYSTEM INTERFACE
                             $<TARGET_PROPERTY:GEOS::geos_c,INTERFACE_INCLUDE_DIRECTORIES>)
  target_compile_definitions(polywg_dependencies INTERFACE
                             POLYWG_GEOS_LIBRARY="$<TARGET_SONAME_FILE:GEOS::geos_c>")
  target_link_libraries(polywg_dependencies INTERFACE ${CMAKE_DL_LIBS})
endif()

find_path(QHULL_INCLUDE_DIR libqhull_r/libqhull_r.h)
find_library(QHULL_LIBRARY qhull_r)
if(POLYWG_QHULL AND QHULL_INCLUDE_DIR AND QHULL_LIBRARY)
  target_include_directories(polywg_dependencies SYSTEM INTERFACE ${QHULL_INCLUDE_DIR})
  target_compile_definitions(polywg_dependencies INTERFACE POLYWG_QHULL)
  target_link_libraries(polywg_dependencies INTERFACE ${QHULL_LIBRARY})
endif()
