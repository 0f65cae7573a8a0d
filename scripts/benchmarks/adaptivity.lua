-- The figures of docs/adaptivity.md. Usage: polywg adaptivity.lua [estimate|corner|fichera|cost]
local wg = require "polywg"

local square = wg.domain.rectangle {}
local L = wg.domain.polygon { { 0, 0 }, { 1, 0 }, { 1, 1 }, { -1, 1 }, { -1, -1 }, { 0, -1 } }
local WAVE, HARMONIC = "sin(pi*x) * sin(pi*y)", "exp(2*x) * sin(2*y + 1)"
local CORNER = "(x^2 + y^2)^(1/3) * cos(2/3 * atan(x + y, y - x))"

local function range(rows)
  local least, most = math.huge, 0
  for _, row in ipairs(rows) do
    least, most = math.min(least, row.effectivity), math.max(most, row.effectivity)
  end
  return ("%.2f to %.2f"):format(least, most)
end

local parts = {}

function parts.estimate()
  local meshes = { wg.mesh.rectangle { n = 8 }, wg.mesh.rectangle { n = 8, cells = "hexagon" },
    wg.mesh.voronoi { domain = square, cells = 64 } }
  for _, case in ipairs {
    { "a = 1" },
    { "varying a", diffusion = "2 + sin(5*x*y + 3*x)" },
    { "c = 1e6", reaction = 1e6 },
    { "anisotropy 10", diffusion = { { 1, 0 }, { 0, 10 } } },
    { "anisotropy 100", diffusion = { { 1, 0 }, { 0, 100 } } },
    { "anisotropy 1e4, turned", diffusion = { { 0.5001, 0.5 }, { 0.5, 0.5001 } } },
  } do
    local line = { case[1] }
    for _, mesh in ipairs(meshes) do
      local rows = {}
      for run = 0, 7 do
        rows[run + 1] = select(2, wg.adapt { mesh = mesh, degree = run // 2, max_steps = 1,
          exact = run % 2 == 0 and WAVE or HARMONIC, diffusion = case.diffusion,
          reaction = case.reaction })[1]
      end
      line[#line + 1] = range(rows)
    end
    print(table.concat(line, " | "))
  end
end

function parts.corner()
  for k = 0, 3 do
    local sol, history = wg.adapt { mesh = wg.mesh.voronoi { domain = L, cells = 20 }, degree = k,
      exact = CORNER, source = 0, max_unknowns = 20000 }
    local last, quality = history[#history], sol:mesh():quality()
    print(("k = %d | %d steps | error %.1e | slope %.2f | %s | %d faces | aspect %.1f"):format(k,
      #history, last.gradient, -last.gradient_rate / 2, range(history), quality.faces.max,
      quality.aspect_ratio.max))
  end
end

function parts.fichera()
  local exact = "(x^2 + y^2 + z^2)^0.25"
  local cube = wg.mesh.box { n = 2, from = { -1, -1, -1 }, to = { 1, 1, 1 } }
  local vertices, cells = {}, {}
  for c = 1, 7 do
    local cell, first = cube:cell(c), #vertices
    table.move(cell.vertices, 1, 8, first + 1, vertices)
    for _, loop in ipairs(cell.faces) do
      for i, vertex in ipairs(loop) do
        loop[i] = first + vertex
      end
    end
    cells[c] = cell.faces
  end
  local coarse = wg.mesh.new { vertices = vertices, cells = cells, glue = true }
  for k = 0, 1 do
    local uniform = wg.convergence { meshes = { coarse:refine():refine():refine() }, degree = k,
      exact = exact }[1]
    local _, history = wg.adapt { mesh = coarse, degree = k, exact = exact, max_steps = 30,
      on_step = function(_, row) return row.gradient > uniform.gradient end }
    local last = history[#history]
    print(("k = %d | uniform %.3f with %d | adaptive %.3f with %d | %s"):format(k, uniform.gradient,
      uniform.unknowns, last.gradient, last.unknowns, range(history)))
  end
end

function parts.cost()
  for _, mesh in ipairs { wg.mesh.rectangle { n = 64 }, wg.mesh.box { n = 8 } } do
    local start = os.clock()
    local sol = wg.solve { mesh = mesh, source = 1 }
    local solved = os.clock()
    sol:estimate()
    print(("%s | solve %.2f s | estimate %.2f s"):format(sol, solved - start, os.clock() - solved))
  end
end

for _, name in ipairs(arg[1] and arg or { "estimate", "corner", "fichera", "cost" }) do
  assert(parts[name], "the parts are estimate, corner, fichera and cost")()
end
