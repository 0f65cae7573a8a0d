# The public forms of the engine's objects: libpolywg.so, libpolywg.a and the Lua module polywg.so.

function(polywg_library target type)
  add_library(${target} ${type} $<TARGET_OBJECTS:polywg_engine>)
  add_dependencies(${target} polywg_engine)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME polywg LINKER_LANGUAGE C)
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
endfunction()

# Exports the names that match the patterns, and no other. OpenMP's threads outlive a call, and
# would crash if dlclose, which lua_close calls, took their code away: hence nodelete.
function(polywg_export target patterns)
  set(script ${PROJECT_BINARY_DIR}/${target}.map)
  file(CONFIGURE OUTPUT ${script} CONTENT "{ global: ${patterns}; local: *; };\n")
  target_link_options(${target} PRIVATE "LINKER:--version-script=${script}" LINKER:-z,nodelete)
  set_target_properties(${target} PROPERTIES LINK_DEPENDS ${script})
endfunction()

# Appends to the list `result` the flags and files that `target` links, with no target among them.
function(polywg_plain_libraries target result)
  get_property(items TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES)
  get_target_property(type ${target} TYPE)
  if(NOT type STREQUAL "INTERFACE_LIBRARY")
    get_target_property(location ${target} LOCATION)
    list(PREPEND items ${location})
  endif()
  foreach(item ${items})
    get_filename_component(folder ${item} DIRECTORY)
    if(TARGET ${item})
      polywg_plain_libraries(${item} ${result})
    elseif(folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES AND item MATCHES "/lib([^/]+)\\.(so|a)$")
      list(APPEND ${result} -l${CMAKE_MATCH_1})
    elseif(folder OR item MATCHES "^-")
      list(APPEND ${result} ${item})
    else()
      list(APPEND ${result} -l${item})
    endif()
  endforeach()
  set(${result} ${${result}} PARENT_SCOPE)
endfunction()

polywg_library(polywg SHARED)
polywg_export(polywg "pwg_*; luaopen_polywg")
target_link_libraries(polywg PRIVATE polywg_dependencies ${LUA_LIBRARIES})
set_target_properties(polywg PROPERTIES VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(polywg::polywg ALIAS polywg)

# Only a host that opens the Lua module draws the bindings from the archive, and it brings its Lua.
polywg_library(polywg_static STATIC)
polywg_plain_libraries(polywg_dependencies polywg_static_libraries)
target_link_libraries(polywg_static INTERFACE ${polywg_static_libraries})
set_target_properties(polywg_static PROPERTIES EXPORT_NAME static)
add_custom_command(TARGET polywg_static POST_BUILD VERBATIM
  COMMAND ${CMAKE_COMMAND} -D ARCHIVE=$<TARGET_FILE:polywg_static> -D NM=${CMAKE_NM}
          -D OBJCOPY=${CMAKE_OBJCOPY} -P ${CMAKE_CURRENT_LIST_DIR}/prefix_names.cmake)
add_library(polywg::static ALIAS polywg_static)

# It holds its own engine, because libpolywg.so would bring a second Lua into the interpreter.
polywg_library(polywg_module MODULE)
polywg_export(polywg_module luaopen_polywg)
target_link_libraries(polywg_module PRIVATE polywg_dependencies)
set_target_properties(polywg_module PROPERTIES PREFIX "")

# All that is installed, without the tests.
add_custom_target(polywg_products)
add_dependencies(polywg_products polywg_program polywg polywg_static polywg_module)
