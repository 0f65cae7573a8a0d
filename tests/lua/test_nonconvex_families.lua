-- Full orders on public families of non-convex meshes, from Sorgente's vem-quality-dataset.
local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

local folder = check.sample_meshes() .. "off_obj/"

local function read(name)
  return wg.mesh.read(folder .. name)
end

-- The unit square covered by n x n mirrored copies of a mesh.
local function tiled(mesh, n)
  local function place(tile, x) return (tile + (tile % 2 == 0 and x or 1 - x)) / n end
  local info, vertices, cells = mesh:info(), {}, {}
  for c = 1, info.cells do
    local cell = mesh:cell(c)
    for tile = 0, n * n - 1 do
      local loop = {}
      for i, point in ipairs(cell.vertices) do
        loop[i] = tile * info.vertices + cell.vertex_numbers[i]
        vertices[loop[i]] = { place(tile % n, point[1]), place(tile // n, point[2]) }
      end
      cells[#cells + 1] = loop
    end
  end
  return wg.mesh.new { vertices = vertices, cells = cells, glue = true }
end

-- The files of Star and Maze are unrelated meshes of nearly one size, so tiling stands in for them.
local star, maze = read "Star1.obj", read "Maze1.obj"

for family, meshes in pairs {
  Jenga = { read "Jenga2.off", read "Jenga3.off" },
  Slices = { read "Slices2.off", read "Slices3.off" },
  Ulike = { read "Ulike2.off", read "Ulike3.off" },
  Star = { tiled(star, 2), tiled(star, 4) },
  Maze = { tiled(maze, 2), tiled(maze, 4) },
} do
  local coarse, fine = table.unpack(meshes)
  for k = 0, 3 do
    check.case(("%s, k = %d"):format(family, k), function()
      shapes.check_orders(coarse, fine, k, coarse:info().h / fine:info().h, 0.15)
    end)
  end
end

check.done()
