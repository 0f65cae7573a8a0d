-- Cells that meet without sharing their vertices or faces.
local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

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

local function same_measures(mesh, measure, boundary_measure, label)
  check.near(mesh:info().measure, measure, 1e-6, label)
  check.near(mesh:info().boundary_measure, boundary_measure, 1e-6, label)
end

check.case("hanging nodes that the coarse cell does not list are joined", function()
  for name, sample in pairs(shapes.seams()) do
    same_measures(sample.mesh, sample.measure, sample.boundary_measure, name)
  end
end)

check.case("seams are joined in any position, and in single precision", function()
  for seed = 1, 30 do
    math.randomseed(seed)
    local dim = 2 + seed % 2
    local boxes = shapes.random_boxes(dim, 25)
    same_measures(shapes.boxes(boxes), 1, 2 * dim, "seed " .. seed)
    same_measures(shapes.boxes(boxes, shapes.turn), 1, 2 * dim, "turned, seed " .. seed)
    same_measures(shapes.boxes(boxes, function(...) return shapes.round(shapes.turn(...)) end), 1,
      2 * dim, "rounded, seed " .. seed)
  end
end)

check.case("a face may leave out a vertex that the next face lists", function()
  local cube = wg.mesh.box {}:cell(1)
  local face = cube.faces[1]
  local a, b = cube.vertices[face[1]], cube.vertices[face[2]]
  cube.vertices[9] = { (a[1] + b[1]) / 2, (a[2] + b[2]) / 2, (a[3] + b[3]) / 2 }
  table.insert(face, 2, 9)
  local mended = wg.mesh.new { vertices = cube.vertices, cells = { cube.faces } }
  same_measures(mended, 1, 6)
  check.equal(#mended:cell(1).vertices, 9)
end)

local HALVES = [[wg.mesh.new { cells = { {1,2,3,4}, {%d,5,6,7}, {7,6,8,3} }, glue = %s,
  vertices = { {0,0}, {1,0}, {1,1}, {0,1}, {2,0}, {2,0.5}, {%s,0.5}, {2,1}, {1,0} } }]]

check.case("a slit stays, and a loose seam is never silent", function()
  local function halves(...) return load("return " .. HALVES:format(...))() end
  same_measures(halves(9, false, 1), 2, 8)
  same_measures(halves(9, true, 1), 2, 6)
  assert(warnings_of(HALVES:format(9, false, 1)):find "glue")
  check.equal(warnings_of(HALVES:format(2, false, 1)), "")
  for _, x in ipairs { 1.0001, 0.9999 } do
    assert(warnings_of(HALVES:format(2, false, x)):find "cells 1 and %d nearly touch")
  end
  check.raises(function() halves(2, false, 0.9) end, "overlaps cell")
end)

-- The banks of this slit have their vertices at different heights, like a seam with hanging nodes.
local CRACKED = [[
  local slit = wg.domain.polygon { { 0.5, 0.3 }, { 0.5 + %g, 2 }, { 0.5, 2 } }
  local flat = wg.mesh.voronoi { domain = wg.domain.rectangle {} - slit, cells = 30, lloyd = 0 }
  for _, mesh in ipairs { flat, flat:extrude {} } do
    mesh:write "slit.vtk"
    mesh:write "slit.vtu"
    local mirrored = mesh:map(function(x, y, z) return -y, -x, z end)
    for _, same in ipairs { mirrored, wg.mesh.read "slit.vtk", wg.mesh.read "slit.vtu" } do
      assert(same:info().faces == mesh:info().faces)
    end
  end]]

check.case("a narrow slit passes unchanged and in silence through map, write and read", function()
  for _, width in ipairs { 1e-4, 1e-5, 1e-6, 1e-7, 1e-10 } do
    check.equal(warnings_of(CRACKED:format(width)), "", width)
  end
end)

check.case("walls that cross at a loose seam keep a warning through map, write and read", function()
  local said = warnings_of [[
    local folder = os.getenv "POLYWG_ROOT" .. "/tests/fuzz/regressions/"
    local mesh = wg.mesh.read(folder .. "gmsh-crossing_at_loose_seam.good")
    mesh:write "crossing.vtk"
    print(wg.mesh.read "crossing.vtk":map(function(x, y, z) return -x, y, z end))]]
  assert(said:find "nearly touch.*cross near.*cross near.*2 cells", said)
end)

check.case("map joins nothing, and reports the walls that it brings together", function()
  local ring = [[wg.mesh.rectangle { n = { 2, 12 }, from = { 1, 0 }, to = { 2, %.17g } }
    :map(function(r, angle) return r * math.cos(angle), r * math.sin(angle) end)]]
  assert(warnings_of(ring:format(2 * math.pi)):find "3 coincident points")
  assert(warnings_of(ring:format(6.2831)):find "nearly touch")
  local said = warnings_of [[
    local mesh = wg.mesh.new { cells = { {1,2,3,4}, {5,6,7,8} },
      vertices = { {0,0}, {1,0}, {1,3}, {0,3}, {2,1}, {3,1}, {3,2}, {2,2} } }
    print(mesh:map(function(x, y) return x > 1 and x - 1 or x, y end):info().boundary_measure)]]
  assert(said:find "nearly touch" and said:find "12.0", said)
end)

check.case("the two sides of a thin layer are no seam", function()
  same_measures(wg.mesh.rectangle { n = 2, to = { 1, 1e-7 } }, 1e-7, 2)
  check.equal(warnings_of "wg.mesh.box { n = 2, to = { 1, 1, 1e-7 } }", "")
end)

check.done()
