-- The FVCA5 example, which asserts its orders, on the benchmark's own meshes.
local check = require "check"

local folder = check.sample_meshes() .. "fvca5_typ2"
for k = 0, 3 do
  check.case("k = " .. k, function()
    assert(loadfile(check.root .. "/examples/fvca5.lua"))(k, folder)
  end)
end

check.done()
