-- One case of scripts/bench. Usage: poisson.lua CELLS N DEGREE JITTER [errors]
local wg = require "polywg"

local cells, n, degree, jitter, with_errors = ...
local dim = cells == "triangle" and 2 or 3
local sin, pi = math.sin, math.pi
n, degree, jitter = tonumber(n), tonumber(degree), tonumber(jitter)

-- The peer moves each inner vertex in the same way, by a hash of its place in the grid.
local function moved(x, y, z)
  if math.min(x, y, z or x) == 0 or math.max(x, y, z or x) == 1 then
    return x, y, z
  end
  local hash = sin(n * (12.9898 * x + 78.233 * y + 37.719 * (z or 0))) * 437.585453
  local step = 2 * jitter / n
  return x + step * (hash % 1 - 0.5), y + step * (7 * hash % 1 - 0.5),
    z and z + step * (49 * hash % 1 - 0.5)
end

local mesh = wg.mesh[dim == 2 and "rectangle" or "box"] { n = n, cells = cells }
local sol = wg.solve {
  mesh = jitter > 0 and mesh:map(moved) or mesh,
  degree = degree,
  solver = os.getenv "BENCH_SOLVER",
  source = dim == 2 and function(x, y) return 2 * pi ^ 2 * sin(pi * x) * sin(pi * y) end
    or function(x, y, z) return 3 * pi ^ 2 * sin(pi * x) * sin(pi * y) * sin(pi * z) end,
}

local results = sol:info().seconds
results.unknowns = sol:info().unknowns
results.iterations = sol:info().iterations
if with_errors then
  local exact = "sin(pi*x) * sin(pi*y)" .. (dim == 3 and " * sin(pi*z)" or "")
  local errors = sol:errors { exact = exact }
  results.l2, results.gradient = errors.l2, errors.gradient
end
for key, value in pairs(results) do
  print(key, value)
end
