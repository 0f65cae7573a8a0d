-- One case of scripts/bench. Usage: poisson.lua CELLS N DEGREE JITTER [WORD...]
-- The words are: solver=NAME; matrix=PATH, to write it instead; expression, for the source; errors;
-- and write.
local wg = require "polywg"

local cells, n, degree, jitter = ...
local asked = {}
for _, word in ipairs { select(5, ...) } do
  asked[word:match "^[^=]*"] = word:match "=(.*)" or true
end
local dim = ({ triangle = 2, quadrilateral = 2, hexagon = 2 })[cells] or 3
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

-- A vertical line of vertices moves sideways as one, so that the faces of wedges stay flat.
local function moved_upright(x, y, z)
  local new_x, new_y = moved(x, y)
  return new_x, new_y, (select(3, moved(x, y, z)))
end

local results = {}
local function timed(name, work)
  local start = os.clock()
  local result = work()
  results[name] = os.clock() - start
  return result
end

local mesh = timed("mesh", function()
  local grid = wg.mesh[dim == 2 and "rectangle" or "box"] { n = n, cells = cells }
  return jitter > 0 and grid:map(cells == "wedge" and moved_upright or moved) or grid
end)
if asked.matrix then
  return wg.space(mesh, degree):assemble():write(asked.matrix)
end

local exact = "sin(pi*x) * sin(pi*y)" .. (dim == 3 and " * sin(pi*z)" or "")
local sol = wg.solve {
  mesh = mesh,
  degree = degree,
  solver = asked.solver,
  source = asked.expression and dim .. " * pi^2 * " .. exact
    or dim == 2 and function(x, y) return 2 * pi ^ 2 * sin(pi * x) * sin(pi * y) end
    or function(x, y, z) return 3 * pi ^ 2 * sin(pi * x) * sin(pi * y) * sin(pi * z) end,
}

local info = sol:info()
results.unknowns, results.iterations = info.unknowns, info.iterations
results.operations = info.operations
if asked.errors then
  local errors = timed("measure", function() return sol:errors { exact = exact } end)
  results.l2, results.gradient = errors.l2, errors.gradient
end
if asked.write then
  timed("write", function() sol:write("poisson.vtk", { subdivide = 1 }) end)
end
for _, figures in ipairs { results, info.seconds } do
  for key, value in pairs(figures) do
    print(key, value)
  end
end
