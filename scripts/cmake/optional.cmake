# What the optional libraries share. Each has a switch of its own, declared as
#   option(POLYWG_NAME "What it is for, if it is found" ${POLYWG_OPTIONAL})

option(POLYWG_OPTIONAL "The default for every optional library, in a new build folder" ON)

# For a library that is not linked, but opened by dlopen on first use: defines `macro` as its path,
# for `target`, and makes the Debian package depend on it. `library` is what find_library gave.
function(polywg_load_on_use target macro library)
  # The path must end in the soname: libname.so comes only with the headers, and the full version
  # changes with every update.
  get_filename_component(path ${library} REALPATH)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${path} OUTPUT_VARIABLE headers ERROR_QUIET)
  if(headers MATCHES "SONAME +([^\n]+)")
    get_filename_component(folder ${path} DIRECTORY)
    set(path ${folder}/${CMAKE_MATCH_1})
  endif()
  get_target_property(type ${target} TYPE)
  set(scope PRIVATE)
  if(type STREQUAL "INTERFACE_LIBRARY")
    set(scope INTERFACE)
  endif()
  target_compile_definitions(${target} ${scope} ${macro}="${path}")
  target_link_libraries(${target} ${scope} ${CMAKE_DL_LIBS})
  set_property(GLOBAL APPEND PROPERTY POLYWG_NEEDED_FILES ${path})
endfunction()

# Sets `result` to the Debian packages of the optional libraries that this build goes without. A
# feature that lacks its library says "install PACKAGE", which is how the tests know to skip it.
function(polywg_missing_packages result)
  get_target_property(shared polywg_dependencies INTERFACE_COMPILE_DEFINITIONS)
  get_target_property(own polywg_program COMPILE_DEFINITIONS)
  set(names GEOS QHULL EXPAT ZLIB LIBEDIT ARPACK)
  set(packages libgeos-dev libqhull-dev libexpat1-dev zlib1g-dev libedit-dev libarpack2-dev)
  set(missing "")
  foreach(name package IN ZIP_LISTS names packages)
    if(NOT "${shared};${own}" MATCHES "POLYWG_${name}")
      list(APPEND missing ${package})
    endif()
  endforeach()
  set(${result} "${missing}" PARENT_SCOPE)
endfunction()
