-- From the top of a checkout: luarocks --lua-version 5.4 make scripts/polywg-0.1.0-1.rockspec
rockspec_format = "3.0"
package = "polywg"
version = "0.1.0-1"

-- `luarocks make` builds the folder that it runs in, and fetches nothing.
source = { url = "." }

description = {
  summary = "Diffusion problems on meshes of polygons and polyhedra",
  detailed = [[
    Solves diffusion problems in two and three dimensions with the stabilizer-free weak Galerkin
    method. The build needs CMake, a C compiler with OpenMP, BLAS, LAPACK and METIS 5.
  ]],
}

supported_platforms = { "linux" }
dependencies = { "lua >= 5.4, < 5.5" }

build = {
  type = "command",
  build_command = [[
    cmake -S . -B build-rock -D POLYWG_TESTS=OFF -D LUA_INCLUDE_DIR="$(LUA_INCDIR)" \
      -D POLYWG_LUA_MODULE_DIR=. &&
    cmake --build build-rock --target polywg_module --parallel `getconf _NPROCESSORS_ONLN`]],
  install_command = [[cmake --install build-rock --component module --prefix "$(LIBDIR)"]],
}
