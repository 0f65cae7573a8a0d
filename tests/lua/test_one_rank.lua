-- What scripts for several ranks use works on one too. python/test_mpi runs the several.
local check = require "check"
local wg = require "polywg"

check.case("a serial run is rank 0 of 1", function()
  assert(wg.rank == 0 and wg.ranks == 1)
end)

check.case("a .pvtu file has one piece, which is the .vtu file", function()
  local function content(path)
    local file <close> = assert(io.open(path, "rb"))
    return file:read "a"
  end
  local sol = wg.solve { mesh = wg.mesh.rectangle { n = 2 }, source = 1 }
  sol:write "whole.vtu"
  sol:write("a&b.pvtu", { outlines = true })
  assert(content "a&b_0.vtu" == content "whole.vtu")
  assert(content "a&b.pvtu":find('<Piece Source="a&#38;b_0.vtu"/>', 1, true))
  assert(content "a&b_outlines.pvtu":find("b_outlines_0.vtu", 1, true))
  check.raises(function() sol:write("u.pvtu", { outlines = "edges.vtk" }) end, "outlines", ".pvtu")
end)

check.done()
