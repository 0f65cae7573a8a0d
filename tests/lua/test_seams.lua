-- Cells that meet without sharing their vertices or faces.
local wg = require "polywg"
local check = require "check"

-- What the program says on standard error when it runs the code.
local function warnings_of(code)
  check.write_file("warns.lua", code)
  local pipe <close> = assert(io.popen(("'%s' warns.lua 2>&1"):format(arg[-1])))
  return pipe:read "a"
end

local APART = [[wg.mesh.new { vertices = { {0,0}, {1,0}, {1,1}, {0,1}, {1,0}, {2,0}, {2,1}, {1,1} },
  cells = { {1,2,3,4}, {5,6,7,8} }, glue = %s }]]

check.case("coincident points give a warning that names the cure", function()
  local said = warnings_of(APART:format(false))
  assert(said:find "^polywg: warning: wg.mesh.new: .*2 pieces.*2 coincident points.*glue", said)
  check.equal(warnings_of(APART:format(true)), "")
  check.equal(warnings_of("warn '@off'; " .. APART:format(false)), "")
end)

warn "@off"

check.case("glue goes by the local edges, at any scale", function()
  for _, scale in ipairs { 1e-9, 1, 1e9 } do
    for gap, boundary in pairs { [0] = 6, [1e-7] = 6, [1e-4] = 8 } do
      local vertices = {}
      for i, p in ipairs { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } } do
        vertices[i] = { scale * p[1], scale * p[2] }
        vertices[i + 4] = { scale * (p[1] + 1 + gap), scale * p[2] }
      end
      local given = { vertices = vertices, cells = { { 1, 2, 3, 4 }, { 5, 6, 7, 8 } } }
      check.near(wg.mesh.new(given):info().boundary_measure, 8 * scale, 1e-6)
      check.near(wg.mesh.new(given):glue():info().boundary_measure, boundary * scale, 1e-6)
      given.glue = true
      check.near(wg.mesh.new(given):info().boundary_measure, boundary * scale, 1e-6)
    end
  end
  local cut_corner = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 1e-9, 1 }, { 0, 1 - 1e-9 } }
  local mesh = wg.mesh.new { vertices = cut_corner, cells = { { 1, 2, 3, 4, 5 } }, glue = true }
  check.equal(mesh:info().faces, 5, "a short edge stays")
end)

check.case("repeated vertices make simpler cells", function()
  local square = wg.mesh.rectangle {}:cell(1).vertices
  local halves = wg.mesh.new { vertices = square, cells = { { 1, 2, 3, 3 }, { 1, 3, 4, 1 } } }
  check.equal(halves:info().faces, 5)
  local cube = wg.mesh.box {}:cell(1)
  for _, face in ipairs(cube.faces) do
    for i, v in ipairs(face) do
      face[i] = v % 4 == 0 and v - 1 or v
    end
  end
  local wedge = wg.mesh.new { vertices = cube.vertices, cells = { cube.faces } }:info()
  check.equal(wedge.faces, 5)
  check.near(wedge.measure, 0.5, 1e-15)
end)

check.done()
