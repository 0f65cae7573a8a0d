local wg = require "polywg"
local check = require "check"

local rectangle, disk, polygon = wg.domain.rectangle, wg.domain.disk, wg.domain.polygon

local function expect(domain, measure, boundary_measure, names, pieces, holes)
  local info = domain:info()
  check.near(info.measure, measure, 1e-13, "measure")
  check.near(info.boundary_measure, boundary_measure, 1e-13, "boundary measure")
  check.equal(table.concat(info.boundaries, " "), names)
  check.equal(info.pieces, pieces or 1, "pieces")
  check.equal(info.holes, holes or 0, "holes")
end

check.case("the shapes", function()
  expect(rectangle(), 1, 4, "left right bottom top")
  expect(rectangle { from = { -1, 2 }, to = { 2, 4 }, name = "wall" }, 6, 10, "wall")
  expect(wg.domain.box { to = { 1, 2, 3 } }, 6, 22, "left right front back bottom top")
  expect(wg.domain.box { name = "skin" }, 1, 6, "skin")
  expect(disk { radius = 2, segments = 6 }, 6 * math.sqrt(3), 12, "")
  expect(polygon { { 0, 0 }, { 3, 0 }, { 0, 4 }, name = "rim" }, 6, 12, "rim")
  check.equal(disk { center = { 1, 2 }, radius = 0.5 }:info().to[2], 2.5)
end)

check.case("a polygon may be clockwise, closed, and have straight vertices", function()
  expect(polygon { { 0, 0 }, { 0, 4 }, { 3, 0 }, { 1, 0 }, { 1, 0 }, { 0, 0 } }, 6, 12, "")
  local vertices = { { 0, 0.7 } }
  for i = 0, 100 do
    vertices[#vertices + 1] = { 0.3 * i / 100, 0.7 * i / 100 }
  end
  check.near(polygon(vertices):info().measure, 0.105, 1e-13)
end)

check.case("union, difference and intersection", function()
  local a = rectangle { to = { 2, 2 }, name = "a" }
  local b = rectangle { from = { 1, 1 }, to = { 4, 3 }, name = "b" }
  expect(a + b, 9, 14, "a b")
  expect(a - b, 3, 8, "a b")
  expect(b - a, 5, 10, "b a")
  expect(a * b, 1, 4, "a b")
  expect(a + a, 4, 8, "a")
end)

check.case("holes, pieces and islands", function()
  local function square(r, name)
    return rectangle { from = { -r, -r }, to = { r, r }, name = name }
  end
  local frame = square(4, "a") - square(3, "b")
  expect(frame, 28, 56, "a b", 1, 1)
  expect(frame + (square(2, "c") - square(1, "d")), 40, 80, "a b c d", 2, 2)
  expect(frame - rectangle { from = { -1, -5 }, to = { 1, 5 }, name = "cut" }, 24, 52, "a b cut", 2)
  expect(frame + square(3, "plug"), 64, 32, "a")
end)

check.case("a boundary that only touches gives no name and no piece", function()
  local beside = rectangle { from = { 1, 0 }, to = { 2, 1 }, name = "beside" }
  expect(rectangle() - beside, 1, 4, "left right bottom top")
  local corner = rectangle { from = { -1, 0.5 }, to = { 0.5, 1 }, name = "in" }
  expect(rectangle { name = "a" } * (beside + corner), 0.25, 2, "a in")
end)

check.case("boundaries that differ by rounding meet, at any scale", function()
  for _, s in ipairs { 1, 2 ^ -30, 2 ^ 20 } do
    local a = rectangle { to = { 0.3 * s, s }, name = "a" }
    local b = rectangle { from = { (0.1 + 0.2) * s, 0 }, to = { s, 0.5 * s }, name = "b" }
    expect(a + b, 0.65 * s * s, 4 * s, "a b")
    local cutter = rectangle { from = { 0, 0.5 * s }, to = { 0.3 * s, s }, name = "c" }
    expect(rectangle { to = { (0.1 + 0.2) * s, s }, name = "a" } - cutter, 0.15 * s * s, 1.6 * s,
      "a c")
  end
end)

check.case("a domain prints its summary", function()
  local plate = rectangle { to = { 2, 1 }, name = "rim" }
    - disk { center = { 1, 0.5 }, radius = 0.25, segments = 4, name = "hole" }
  check.equal(tostring(plate),
    "2D domain: from (0, 0) to (2, 1), area 1.875, 1 hole; boundaries: rim, hole")
end)

check.case("misuse", function()
  local square = rectangle()
  check.raises(function() rectangle { to = { 1, 0 } } end, "wg.domain.rectangle", "y runs from 0")
  check.raises(function() wg.domain.box { to = { 1, 1 } } end, "'to'", "{x, y, z}")
  check.raises(function() disk { centre = { 0, 0 } } end, "did you mean 'center'")
  check.raises(function() disk { segments = 2 } end, "'segments'")
  check.raises(function() disk { name = "" } end, "name is empty")
  check.raises(function() disk { center = { 1e6, 0 }, radius = 1e-10 } end, "precision")
  check.raises(function() disk { radius = 1e300 } end, "too large")
  check.raises(function() polygon { { 0, 0 }, { 1, 1 }, { 0, 0 } } end, "3 different vertices")
  check.raises(function() polygon { { 0, 0 }, { 1, 0 / 0 }, { 0, 1 } } end, "vertex 2")
  check.raises(function() polygon { { 0, 0 }, { 1, 0 }, { 0, 1 }, nam = "a" } end, "'name'")
  check.raises(function() polygon { { 0, 0 }, { 2, 2 }, { 2, 0 }, { 0, 2 } } end,
    "crosses itself at (1, 1)")
  check.raises(function() polygon { { 0, 0 }, { 1, 1 }, { 2, 2 } } end, "touches itself")
  check.raises(function() return square - square end, "test_domain.lua:", "empty")
  check.raises(function() return square * rectangle { from = { 1, 0 }, to = { 2, 1 } } end,
    "do not overlap")
  check.raises(function() return square + 1 end, "two domains", "and 1")
  check.raises(function() return wg.domain.box() - wg.domain.box() end, "planar", "extrude")
end)

check.done()
