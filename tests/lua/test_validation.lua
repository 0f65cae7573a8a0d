-- Cells that are sound although awkward, and cells that are not sound.
local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

local function refuses(given, ...)
  check.raises(function() wg.mesh.new(given) end, ...)
end

local function star(points, step)
  local polygon = {}
  for i = 1, points do
    local angle = 2 * math.pi * i * step / points
    polygon[i] = { math.cos(angle), math.sin(angle) }
  end
  return polygon
end

check.case("awkward polyhedra have their volumes", function()
  for name, sample in pairs(shapes.polyhedra()) do
    check.near(sample.mesh:info().measure, sample.measure, 1e-13, name)
    check.near(sample.mesh:map(shapes.turn):info().measure, sample.measure, 1e-13, name)
  end
end)

check.case("polygons that cross or touch themselves", function()
  for _, polygon in ipairs {
    { { 0, 0 }, { 1, 1 }, { 1, 0 }, { 0, 1 } }, -- no net area
    { { 0, 0 }, { 3, 2 }, { 3, 0 }, { 0, 1 } },
    star(5, 2),
    star(7, 2),
    { { 0, 0 }, { 2, 0 }, { 2, 2 }, { 1, 0 }, { 0, 2 } }, -- a vertex on an edge
    { { 0, 0 }, { 3, 0 }, { 2, 0 }, { 2, 2 } }, -- a spike
    { { 0, 0 }, { 4, 0 }, { 4, 3 }, { 1, 3 }, { 1, -1 }, { 2, -1 }, { 2, 2 }, { 3, 2 }, { 3, 1 },
      { 0, 1 } }, -- a strip that winds over itself
  } do
    local prism = shapes.prism(polygon)
    refuses({ vertices = polygon, cells = { prism.cells[1][1] } }, "cell 1", "crosses or touches")
    refuses(prism, "cell 1, face 1", "crosses or touches")
  end
end)

check.case("polyhedra that cross themselves", function()
  refuses(shapes.twisted_prism(75), "cell 1", "crosses")
  local vertices, faces = { [6] = { 0, 0, 1 }, [7] = { 0, 0, -1 } }, {}
  for i, p in ipairs(star(5, 2)) do
    vertices[i] = { p[1], p[2], 0 }
    faces[2 * i - 1], faces[2 * i] = { i, i % 5 + 1, 6 }, { i, i % 5 + 1, 7 }
  end
  refuses({ vertices = vertices, cells = { faces } }, "cell 1", "crosses")
  local cube = wg.mesh.box {}:cell(1)
  local top = table.remove(cube.faces, 2)
  for i = 1, 4 do
    table.insert(cube.faces, { top[i], top[i % 4 + 1], 9 })
  end
  cube.vertices[9] = { 0.5, 0.5, -0.5 }
  refuses({ vertices = cube.vertices, cells = { cube.faces } }, "cell 1", "crosses")
  cube.vertices[9] = { 0.5, 0.5, 0.01 }
  local dented = wg.mesh.new { vertices = cube.vertices, cells = { cube.faces } }
  check.near(dented:info().measure, 0.67, 1e-14)
end)

check.case("a polyhedron is one solid with no cavity", function()
  refuses(shapes.voxels { { "#.", ".#" } }, "cell 1", "2 solids")
  refuses(shapes.voxels { { "#.#" } }, "cell 1", "more than one surface")
  local full = { "###", "###", "###" }
  refuses(shapes.voxels { full, { "###", "#.#", "###" }, full }, "cell 1", "more than one surface")
end)

check.case("a face has two cells at most, one on each side", function()
  local vertices = { { 0, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 0, 0, -1 }, { 1, 1, 1 } }
  local up, down = shapes.tetrahedron(1, 2, 3, 4), shapes.tetrahedron(1, 2, 3, 5)
  local third = shapes.tetrahedron(1, 2, 3, 6)
  refuses({ vertices = vertices, cells = { up, down, third } }, "cell 3", "between cells 1 and 2")
  refuses({ vertices = vertices, cells = { up, third } }, "cell 2", "folded")
  refuses({ vertices = vertices, cells = { up, shapes.tetrahedron(1, 2, 3, 0) } }, "cell 2",
    "vertex 0 is out of range")
end)

check.case("cells that overlap without a common face", function()
  for _, boxes in ipairs {
    { { { 0, 0 }, { 2, 2 } }, { { 1, 1 }, { 3, 3 } } },
    { { { 0, 0 }, { 2, 2 } }, { { 1, 0 }, { 3, 2 } } },
    { { { 0, 0 }, { 3, 3 } }, { { 1, 1 }, { 2, 2 } } },
    { { { 0, 0, 0 }, { 2, 2, 2 } }, { { 1, 1, 1 }, { 3, 3, 3 } } },
    { { { 0, 0, 0 }, { 2, 2, 2 } }, { { 1, 0, 0 }, { 3, 2, 2 } } },
    { { { 0, 0, 0 }, { 3, 3, 3 } }, { { 1, 1, 1 }, { 2, 2, 2 } } },
  } do
    check.raises(function() shapes.boxes(boxes) end, "overlaps cell")
  end
  check.raises(function()
    wg.mesh.rectangle { n = { 20, 2 } }:map(function(x, y)
      return (1 + y + x / 5) * math.cos(7 * x), (1 + y + x / 5) * math.sin(7 * x)
    end)
  end, "overlaps cell")
end)

check.case("the quality report finds the worst cells", function()
  local report = shapes.boxes { { { 0, 0 }, { 2, 2 } }, { { 2, 0 }, { 12, 1 } } }:quality()
  check.near(report.aspect_ratio.min, math.sqrt(2), 1e-14)
  check.near(report.aspect_ratio.max, math.sqrt(101) * 22 / 40, 1e-14)
  check.near(report.edge_ratio.max, math.sqrt(101), 1e-14)
  check.near(report.measure.mean, 7, 1e-14)
  check.equal(report.faces.max, 5)
  check.equal(report.nonconvex, 0)
  check.equal(report.worst[1].cell, 2)
  assert(tostring(report):find "worst cells.*\n2 +5.527 +10.05  %(7, 0.5%)\n1 ", tostring(report))
  check.equal(shapes.polyhedra().U.mesh:quality().nonconvex, 1)
  check.near(wg.mesh.box { n = 2 }:quality().aspect_ratio.mean, math.sqrt(3), 1e-14)
end)

check.done()
