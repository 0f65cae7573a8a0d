# A project of its own, which uses an installed polywg:
#     cmake -S . -B build -D CMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.18)
project(polywg_examples LANGUAGES C)

find_package(polywg 0.1 REQUIRED)
find_package(Lua 5.4 EXACT REQUIRED)

add_executable(solve solve.c)
target_link_libraries(solve PRIVATE polywg::polywg m)

# The static library uses whichever Lua the host links.
add_executable(host host.c)
target_include_directories(host PRIVATE ${LUA_INCLUDE_DIR})
target_link_libraries(host PRIVATE polywg::static ${LUA_LIBRARIES})
