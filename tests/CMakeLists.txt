# Every file in c/, lua/ and python/ named test_*, and every example, is a test.
# The exit status 77 reports a test as skipped.

# These tests cannot run under the sanitizers: they bring a tool or a build of their own.
set(uninstrumented python/test_leaks)

function(polywg_test name)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/output/${name})
  file(MAKE_DIRECTORY ${folder})
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${folder})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT
    "LUA_PATH=${CMAKE_CURRENT_SOURCE_DIR}/lua/?.lua;POLYWG_ROOT=${PROJECT_SOURCE_DIR}")
  if(name IN_LIST uninstrumented)
    set_tests_properties(${name} PROPERTIES LABELS uninstrumented)
  endif()
endfunction()

file(GLOB paths CONFIGURE_DEPENDS c/test_*.c)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  add_executable(${name} ${path})
  target_link_libraries(${name} PRIVATE polywg_engine)
  polywg_test(c/${name} ${name})
endforeach()

file(GLOB paths CONFIGURE_DEPENDS lua/test_*.lua ../examples/*.lua)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  get_filename_component(folder ${path} DIRECTORY)
  get_filename_component(folder ${folder} NAME)
  polywg_test(${folder}/${name} polywg_program ${path})
endforeach()

# Debian's VTK is for the system's Python, whatever else is on the PATH.
find_program(POLYWG_PYTHON python3 HINTS /usr/bin)
file(GLOB paths CONFIGURE_DEPENDS python/test_*.py)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  polywg_test(python/${name} ${POLYWG_PYTHON} -B ${path} $<TARGET_FILE:polywg_program>)
endforeach()
