-- Every public sample file has the outcome that its index lists.
local check = require "check"
local wg = require "polywg"

local folder = check.sample_meshes()

local REFUSALS = {
  ["refuse: no 2D or 3D cells"] = { "no surface cells", "physical groups" },
  ["refuse: a surface in 3D"] = { "a surface in 3D" },
}

-- How far the faces are from flat, relative to their size.
local function warp(row)
  return tonumber(row.notes:match "max face warp/diam ([%d.e+-]+)") or 0
end

local function check_mesh(row)
  local mesh = wg.mesh.read(folder .. row.file)
  local info = mesh:info()
  check.equal(info.dim, row.dim)
  check.equal(info.cells, row.cells)
  if warp(row) > 1e-6 then
    -- The volume depends on how faces are split. The index sums their projected areas, which every
    -- split exceeds: the least one of RandMesh4 by 1.8%.
    check.near(info.measure, row.measure, 1e-2, "measure")
    check.above(info.boundary_measure, row.boundary_measure)
    check.below(info.boundary_measure, 1.02 * row.boundary_measure)
  else
    check.near(info.measure, row.measure, 1e-9, "measure")
    check.near(info.boundary_measure, row.boundary_measure, 1e-9, "boundary measure")
  end
  local is_nearly_flat = warp(row) > 0 and warp(row) <= 1e-6
  check.below(check.exactness(mesh, 1), is_nearly_flat and 1e-5 or 1e-7, "the error in a cubic")
end

local function check_refusal(row, ...)
  check.raises(function() wg.mesh.read(folder .. row.file) end, row.file, ...)
end

for _, row in ipairs(check.read_table(folder .. "index.tsv")) do
  check.case(row.file, function()
    if row.expect == "solve" then
      check_mesh(row)
    elseif row.expect == "solve, or refuse naming the compressor" then
      check_refusal(row, row.notes:match "vtk%w+Compressor")
    else
      check_refusal(row, table.unpack(REFUSALS[row.expect]))
    end
  end)
end

check.case("a high degree on cells with very short edges", function()
  check.below(check.exactness(wg.mesh.read(folder .. "off_obj/x4_Jenga3.off"), 3), 1e-9)
end)

check.done()
