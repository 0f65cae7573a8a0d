# Every file in c/, lua/ and python/ named test_*, and every example, is a test.
# The exit status 77 reports a test as skipped. POLYWG_MISSING names the optional packages that the
# build lacks; what stops for want of one is skipped.

# These tests cannot run under the sanitizers: they bring a tool or a build of their own.
set(uninstrumented python/test_leaks python/test_library python/test_null python/test_paraview
                   python/test_mpi)

# These studies of accuracy would take ten minutes there, on paths that the other tests reach too.
list(APPEND uninstrumented examples/paper_tables examples/fvca6 lua/test_exactness_samples
     lua/test_reference lua/test_voronoi_orders lua/test_adapt_orders)

function(polywg_test name)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/output/${name})
  file(MAKE_DIRECTORY ${folder})
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${folder})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT
    "LUA_PATH=${CMAKE_CURRENT_SOURCE_DIR}/lua/?.lua;POLYWG_ROOT=${PROJECT_SOURCE_DIR}")
  if(name IN_LIST uninstrumented)
    set_tests_properties(${name} PROPERTIES LABELS uninstrumented)
  endif()
  set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT "POLYWG_MISSING=${missing_packages}")
endfunction()

file(GLOB paths CONFIGURE_DEPENDS c/test_*.c)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  add_executable(${name} ${path})
  target_link_libraries(${name} PRIVATE polywg_engine)
  polywg_test(c/${name} ${name})
endforeach()
foreach(name test_cholesky test_element test_sparse_properties) # LAPACK is their reference
  target_link_libraries(${name} PRIVATE ${LAPACK_LIBRARIES})
endforeach()
if(POLYWG_SANITIZE) # see scripts/cmake/sanitize.cmake
  target_sources(test_kernels PRIVATE ${kernel_sources})
  target_compile_options(test_kernels PRIVATE -O0)
endif()

# These see only what a user does: the public headers and the shared library.
file(GLOB paths CONFIGURE_DEPENDS ../examples/c/*.c)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  add_executable(example_${name} ${path})
  target_include_directories(example_${name} SYSTEM PRIVATE ${LUA_INCLUDE_DIR})
  target_link_libraries(example_${name} PRIVATE polywg::polywg ${LUA_LIBRARIES})
  polywg_test(examples/c/${name} example_${name})
endforeach()

# See c/failing_memory.h.
foreach(function malloc calloc realloc aligned_alloc free)
  target_link_options(test_out_of_memory PRIVATE LINKER:--wrap=${function})
endforeach()

if(missing_packages)
  set(lua_runner ${CMAKE_CURRENT_SOURCE_DIR}/lua/as_far_as_built.lua)
endif()
file(GLOB paths CONFIGURE_DEPENDS lua/test_*.lua ../examples/*.lua)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  get_filename_component(folder ${path} DIRECTORY)
  get_filename_component(folder ${folder} NAME)
  polywg_test(${folder}/${name} polywg_program ${lua_runner} ${path})
endforeach()

# The reference values and the solvers again, on the vector paths below the processor's best.
foreach(vectors portable avx2)
  foreach(name c/test_cholesky c/test_element lua/test_reference)
    get_filename_component(command ${name} NAME)
    if(name MATCHES "^lua")
      set(command polywg_program ${lua_runner} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.lua)
    endif()
    polywg_test(${vectors}/${name} ${command})
    set_property(TEST ${vectors}/${name} APPEND PROPERTY ENVIRONMENT POLYWG_VECTORS=${vectors})
    set_property(TEST ${vectors}/${name} APPEND PROPERTY LABELS uninstrumented)
  endforeach()
endforeach()

# Debian's VTK is for the system's Python, whatever else is on the PATH.
find_program(POLYWG_PYTHON python3 HINTS /usr/bin)
file(GLOB paths CONFIGURE_DEPENDS python/test_*.py)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  polywg_test(python/${name} ${POLYWG_PYTHON} -B ${path} $<TARGET_FILE:polywg_program>)
endforeach()
