# The build of `scripts/test --sanitize`: GCC's sanitizers, and line counts for scripts/coverage.

set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(-O2 -g1 ${sanitizers} -fprofile-arcs -ftest-coverage -fprofile-update=single)
add_link_options(${sanitizers} -fprofile-arcs)

# Line counters and scope marks keep the kernels' sums out of registers, which makes whole solves
# four times slower. test_kernels has a copy of its own, with both.
file(GLOB kernel_sources CONFIGURE_DEPENDS src/base/kernel*.c)
set_source_files_properties(${kernel_sources} PROPERTIES
  COMPILE_OPTIONS "-fno-profile-arcs;-fno-test-coverage;-fno-sanitize-address-use-after-scope")
