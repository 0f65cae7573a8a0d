# What `cmake --install` puts under the prefix. No file names the prefix, so it can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Lua looks here under both /usr and /usr/local, whatever the system's folder for libraries is.
set(POLYWG_LUA_MODULE_DIR lib/lua/5.4 CACHE STRING "Where the Lua module goes, under the prefix")
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/polywg)
set(data_folder ${CMAKE_INSTALL_DATADIR}/polywg)

# Installed files keep the folders of the libraries that they were linked with. Were the build's
# search path another, CMake would pad it with empty entries, and those mean the current folder.
set_target_properties(polywg_program polywg polywg_module PROPERTIES
                      INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)

install(TARGETS polywg_program)
install(TARGETS polywg_module DESTINATION ${POLYWG_LUA_MODULE_DIR} COMPONENT module)
install(TARGETS polywg polywg_static EXPORT polywg INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/polywg TYPE INCLUDE)
install(FILES docs/polywg.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN polywg.1 EXCLUDE)
install(DIRECTORY examples DESTINATION ${data_folder} PATTERN build EXCLUDE
        REGEX "\\.(vtk|vtu|pvd|svg|csv)$" EXCLUDE)

# The manual links to the examples as it does in a checkout.
file(RELATIVE_PATH docs_to_examples ${CMAKE_INSTALL_FULL_DOCDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/polywg/examples)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
file(CREATE_LINK ${docs_to_examples} ${PROJECT_BINARY_DIR}/links/examples SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/links/examples TYPE DOC)

install(EXPORT polywg NAMESPACE polywg:: FILE polywg-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(polywg-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/polywg-config-version.cmake DESTINATION ${package_folder})

set(pc_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pc_to_prefix ${pc_folder} ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_to_prefix ${pc_to_prefix})
file(RELATIVE_PATH pc_libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM polywg_static_libraries REPLACE "^(/.*)/lib([^/]+)\\.so$"
     "-L\\1 -Wl,-rpath,\\1 -l\\2" OUTPUT_VARIABLE pc_private)
list(JOIN pc_private " " pc_private)
configure_file(${CMAKE_CURRENT_LIST_DIR}/polywg.pc.in polywg.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/polywg.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(is_top_level)
  include(${CMAKE_CURRENT_LIST_DIR}/debian.cmake)
endif()
