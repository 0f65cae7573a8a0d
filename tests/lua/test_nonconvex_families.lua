-- Full orders on public families of non-convex meshes, from Sorgente's vem-quality-dataset.
local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

local folder = check.sample_meshes() .. "off_obj/"

local function read(name)
  return wg.mesh.read(folder .. name)
end

for family, meshes in pairs {
  Jenga = { read "Jenga2.off", read "Jenga3.off" },
  Slices = { read "Slices2.off", read "Slices3.off" },
  Ulike = { read "Ulike2.off", read "Ulike3.off" },
  Star = { read "Star1.obj", read "Star2.obj" },
  Maze = { read "Maze2.obj", read "Maze2.obj":refine() }, -- its two files have the same h
} do
  local coarse, fine = table.unpack(meshes)
  for k = 0, 3 do
    check.case(("%s, k = %d"):format(family, k), function()
      shapes.check_orders(coarse, fine, k, coarse:info().h / fine:info().h)
    end)
  end
end

check.done()
