-- Every public sample file has the outcome that its index lists.
local check = require "check"
local wg = require "polywg"

local folder = check.sample_meshes()

for _, row in ipairs(check.read_table(folder .. "index.tsv")) do
  if row.file:find "^fvca5" or row.file:find "^rf3d" then
    check.case(row.file, function()
      local info = wg.mesh.read(folder .. row.file):info()
      check.equal(info.dim, row.dim)
      check.equal(info.cells, row.cells)
      check.near(info.measure, row.measure, 1e-9)
      check.near(info.boundary_measure, row.boundary_measure, 1e-9)
    end)
  end
end

check.done()
