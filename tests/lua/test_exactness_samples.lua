-- Polynomials of degree k + 2 on the public FVCA5 and RF meshes.
local wg = require "polywg"
local check = require "check"

local folder = check.sample_meshes()
for _, row in ipairs(check.read_table(folder .. "index.tsv")) do
  if row.file:find "^fvca5_typ2/" or row.file:find "^rf3d/" then
    check.case(row.file, function()
      local mesh = wg.mesh.read(folder .. row.file)
      for k = 0, 3 do
        check.below(check.exactness(mesh, k), 1e-8, "k = " .. k)
      end
    end)
  end
end

check.done()
