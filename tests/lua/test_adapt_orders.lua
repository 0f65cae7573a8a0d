-- Adaptive refinement restores the full order at a re-entrant corner.
local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

-- r^(2/3) sin(2 theta / 3) on the square (-1, 1)^2 without its fourth quadrant
local CORNER = "(x^2 + y^2)^(1/3) * cos(2/3 * atan(x + y, y - x))"

local function l_shape()
  return wg.mesh.new {
    vertices = { { -1, -1 }, { 0, -1 }, { -1, 0 }, { 0, 0 }, { 1, 0 }, { -1, 1 }, { 0, 1 },
      { 1, 1 } },
    cells = { { 1, 2, 4, 3 }, { 3, 4, 7, 6 }, { 4, 5, 8, 7 } },
  }
end

-- Three copies of a square, each turned a quarter further.
local function l_of_hexagons()
  local quarter, vertices, cells = wg.mesh.rectangle { n = 3, cells = "hexagon" }, {}, {}
  for turn = 0, 2 do
    for c = 1, quarter:info().cells do
      local loop = {}
      for i, point in ipairs(quarter:cell(c).vertices) do
        local x, y = point[1], point[2]
        for _ = 1, turn do
          x, y = -y, x
        end
        vertices[#vertices + 1] = { x, y }
        loop[i] = #vertices
      end
      cells[#cells + 1] = loop
    end
  end
  return wg.mesh.new { vertices = vertices, cells = cells, glue = true }
end

local function l_of_voronoi_cells()
  return wg.mesh.voronoi { cells = 20,
    domain = wg.domain.polygon { { 0, 0 }, { 1, 0 }, { 1, 1 }, { -1, 1 }, { -1, -1 }, { 0, -1 } } }
end

local function check_effectivity(history, label)
  for _, row in ipairs(history) do
    check.above(row.effectivity, 1 / 3, label)
    check.below(row.effectivity, 3, label)
  end
end

-- Until the corner's cells are small, the error falls faster than any power. So the slope is taken
-- over the last doubling and a half, of a run that is longer for a higher degree.
for k, unknowns in pairs { [0] = 2000, 3000, 5000, 10000 } do
  check.case(("on the L-shape the error falls as N^-%g for k = %d"):format(k / 2 + 1, k), function()
    local errors, counts = {}, {}
    wg.adapt { mesh = l_shape(), degree = k, dirichlet = CORNER, max_unknowns = unknowns,
      on_step = function(sol, row)
        if row.unknowns >= unknowns / 3 then
          counts[#counts + 1] = row.unknowns
          errors[#errors + 1] = sol:errors { exact = CORNER }.gradient
        end
      end }
    check.above(counts[#counts], 2 * counts[1])
    local slope = math.log(errors[#errors] / errors[1], counts[#counts] / counts[1])
    check.near(slope, -(k + 2) / 2, 0.1)
  end)
end

for name, make in pairs { quadrilaterals = l_shape, hexagons = l_of_hexagons,
  ["Voronoi cells"] = l_of_voronoi_cells } do
  check.case("the estimate is within a factor of three on an L of " .. name, function()
    for k = 0, 3 do
      local _, history = wg.adapt { mesh = make(), degree = k, exact = CORNER, max_steps = 5 }
      check_effectivity(history, "k = " .. k)
    end
  end)
end

check.case("at Fichera's corner a tenth of the unknowns match a uniform mesh", function()
  local exact = "(x^2 + y^2 + z^2)^0.25"
  local octants = {}
  for i = 0, 6 do
    local x, y, z = i & 1, i >> 1 & 1, i >> 2
    octants[i + 1] = { { x - 1, y - 1, z - 1 }, { x, y, z } }
  end
  local coarse = shapes.boxes(octants)
  check.near(coarse:info().measure, 7, 1e-14)
  local uniform = wg.convergence { meshes = { coarse:refine():refine():refine() }, degree = 0,
    exact = exact }[1]
  local _, history = wg.adapt { mesh = coarse, degree = 0, exact = exact,
    max_unknowns = uniform.unknowns // 10 }
  check.below(history[#history].gradient, uniform.gradient)
  check_effectivity(history, "Fichera")
end)

check.done()
