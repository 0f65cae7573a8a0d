-- The tables of docs/heat.md.
local wg = require "polywg"

local function row(title, exact, given, vary)
  given.initial, given.dirichlet = exact, exact
  given.source = wg.manufactured { exact = exact, diffusion = given.diffusion }
  local cells, before = { title }, nil
  for level = 1, 4 do
    vary(given, level)
    local now = wg.evolve(given):errors { exact = exact }.l2
    cells[level + 1] = ("%.1e"):format(now)
      .. (before and (" (%.2f)"):format(math.log(before / now, 2)) or "")
    before = now
  end
  print("| " .. table.concat(cells, " | ") .. " |")
end

local QUADRATIC = "(1 + x + x*y - y^2) * sin(3*t + 1) + x^2 * exp(-t)"
local hexagons = wg.mesh.rectangle { n = 8, cells = "hexagon" }
for _, case in ipairs {
  { "sdirk4", 1 }, { "sdirk4", 1000 }, { "sdirk4", "1 + t" }, { "euler", 1 },
} do
  row(("%s, a = %s"):format(case[1], case[2]), QUADRATIC,
    { mesh = hexagons, degree = 2, time = 1, scheme = case[1], diffusion = case[2] },
    function(given, level) given.steps = 2 << level end)
end

for k = 0, 3 do
  row(k, "exp(x - t) * sin(4*y + t)", { degree = k, time = 0.1, steps = 20 }, function(given, level)
    given.mesh = wg.mesh.rectangle { n = 2 << level, cells = "trapezoid" }
  end)
end

local mesh = wg.mesh.rectangle { n = 16, cells = "hexagon" }
local initial, drift = "x < 0.3 and 2 or y", 0
local heat = wg.space(mesh, 2):project(initial):integral()
wg.evolve { mesh = mesh, degree = 2, diffusion = "x < 0.5 and 1e-3 or 10", neumann = 0,
  initial = initial, time = 10, steps = 1000,
  on_step = function(sol) drift = math.max(drift, math.abs(sol:integral() / heat - 1)) end }
print(("drift of the heat: %.0e"):format(drift))
