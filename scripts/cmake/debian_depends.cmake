# Run by cpack. Adds the packages that dpkg-shlibdeps cannot see: those of the libraries that dlopen
# loads.

if(CPACK_GENERATOR STREQUAL "DEB")
  foreach(library ${CPACK_POLYWG_NEEDED_FILES})
    # Debian may list a file of /usr/lib under /lib.
    string(REGEX REPLACE "^/usr/lib/" "*/lib/" pattern ${library})
    execute_process(COMMAND dpkg-query --search ${pattern} OUTPUT_VARIABLE owner ERROR_QUIET)
    if(NOT owner MATCHES "^([a-z0-9.+-]+):")
      message(FATAL_ERROR "polywg loads ${library}, which is in no Debian package")
    endif()
    list(APPEND packages ${CMAKE_MATCH_1})
  endforeach()
  list(REMOVE_DUPLICATES packages)
  list(JOIN packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
endif()
